using System.Text.Encodings.Web;
using System.Text.Unicode;
using KarmaLane.Web.Pages.Commute;
using KarmaLane.Web.Pages.Everyone;
using KarmaLane.Web.Pages.Forms;
using KarmaLane.Web.Pages.SignIn;
using KarmaLane.Web.Pages.Staff;
using Microsoft.AspNetCore.Components;

namespace KarmaLane.Web.Pages;

internal static class PageHosting
{
    public static IServiceCollection AddPages(this IServiceCollection services, WebSettings settings)
    {
        services.AddSharedKeyRing();
        services.AddFormTokens();
        if (settings.Oidc is { ClientId: not null } oidc) services.AddCitySignIn(oidc);
        return services.AddSingleton(HtmlEncoder.Create(UnicodeRanges.All)).AddHostedService<Sweeper>();
    }

    public static void MapPages(this WebApplication app)
    {
        var pages = app.MapGroup("").ExcludeFromDescription();
        pages.MapAssets();
        pages.MapSignIn();
        pages.MapPublicPages();
        pages.MapCommuterPages();
        pages.MapConsole();
        pages.MapAuditPage();
    }

    public static IEndpointConventionBuilder MapPage<TPage>(this RouteGroupBuilder routes, string pattern)
        where TPage : IComponent => routes.MapGet(pattern, context => View.Of<TPage>().ExecuteAsync(context));

    /// <summary>The handler runs only for a form that one of our own pages sent.</summary>
    public static RouteHandlerBuilder MapForm(this RouteGroupBuilder routes, string pattern, Delegate handler) =>
        routes.MapPost(pattern, handler).AddEndpointFilter(async (call, next) =>
        {
            // Read here first, so that the form is held to our limits and not to the framework's.
            await Form.BindAsync(call.HttpContext);
            await Forgery.Refuse(call.HttpContext);
            return await next(call);
        });
}
