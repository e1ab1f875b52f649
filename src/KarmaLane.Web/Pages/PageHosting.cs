using System.Text.Encodings.Web;
using System.Text.Unicode;
using KarmaLane.Web.Pages.Commute;
using KarmaLane.Web.Pages.Everyone;
using KarmaLane.Web.Pages.Join;
using KarmaLane.Web.Pages.Phone;
using KarmaLane.Web.Pages.SignIn;
using KarmaLane.Web.Pages.Staff;

namespace KarmaLane.Web.Pages;

internal static class PageHosting
{
    public static IServiceCollection AddPages(this IServiceCollection services, WebSettings settings)
    {
        services.AddSharedKeyRing();
        services.AddFormTokens();
        services.AddSingleton<MailboxLimit>();
        services.AddSingleton<LinkRequestLimit>();
        services.AddSingleton<IErrorPages, ErrorPages>();
        if (settings.Oidc is { ClientId: not null } oidc) services.AddCitySignIn(oidc);
        return services.AddSingleton(HtmlEncoder.Create(UnicodeRanges.All)).AddHostedService<ExpiredDataCleaner>();
    }

    public static void MapPages(this WebApplication app)
    {
        var pages = app.MapGroup("").ExcludeFromDescription();
        pages.MapAssets();
        pages.MapSignIn();
        pages.MapPublicPages();
        pages.MapUnsubscribing();
        pages.MapJoining();
        pages.MapCommuterPages();
        pages.MapPhonePages();
        pages.MapConsole();
        pages.MapAuditPage();
    }
}
