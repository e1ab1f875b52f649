using KarmaLane.People.Outbound;
using KarmaLane.Web.Auditing;
using KarmaLane.Web.Bidding;
using KarmaLane.Web.Days;
using KarmaLane.Web.Health;
using KarmaLane.Web.Pages;
using KarmaLane.Web.Reference;
using KarmaLane.Web.Reports;
using KarmaLane.Web.Roadside;
using KarmaLane.Web.Roster;
using KarmaLane.Web.Schemes;
using KarmaLane.Web.Webhooks;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace KarmaLane.Web;

public static class WebHosting
{
    public static IServiceCollection AddWeb(this IServiceCollection services, WebSettings settings)
    {
        services.Configure<KestrelServerOptions>(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = Limits.JsonBytes;
        });
        services.ConfigureHttpJsonOptions(json => KarmaJson.Configure(json.SerializerOptions));
        services.Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        services.AddCors(cors => cors.AddDefaultPolicy(policy => policy
            .WithOrigins([.. settings.CorsOrigins]).AllowAnyHeader().AllowAnyMethod().WithExposedHeaders("Retry-After")));
        if (settings.Oidc is { } oidc) services.AddCityTokens(oidc);
        services.AddSingleton(new AddressGuard(settings.AllowsPrivateWebhooks));
        services.AddPages(settings);
        return services.AddSingleton(settings).AddSingleton<RateLimits>().AddSingleton<RevisionWatch>().AddReference();
    }

    /// <param name="healthOnly">For a node that runs grains and serves no users.</param>
    public static void UseWeb(this WebApplication app, bool healthOnly)
    {
        var settings = app.Services.GetRequiredService<WebSettings>();
        app.UseWhen(context => !context.Request.Path.StartsWithSegments("/v1"), pages => pages.UseHostCookies());
        app.UseMiddleware<ErrorHandlingMiddleware>();
        app.UseRouting();
        if (settings.CorsOrigins.Count > 0) app.UseCors();
        app.UseMiddleware<LoadSheddingMiddleware>();
        app.UseMiddleware<AccessMiddleware>();
        app.UseWhen(context => !context.Request.Path.StartsWithSegments("/v1"), pages => pages.UseLanguages());

        // Left out, it would be added in front of everything, where a sign-in meets no rate limit and no error page.
        if (settings.Oidc is not null) app.UseAuthentication();

        app.MapHealth();
        if (healthOnly) return;

        app.MapReference();
        app.MapPages();
        var api = app.MapGroup("/v1");
        api.MapCaller();
        api.MapKeys();
        api.MapSchemeList();

        var scheme = api.MapGroup("/schemes/{scheme}");
        scheme.MapSchemes();
        scheme.MapSettings();
        scheme.MapRoster();
        scheme.MapJoinRequests();
        scheme.MapInvitations();
        scheme.MapBidding();
        scheme.MapPlans();
        scheme.MapTrips();
        scheme.MapDays();
        scheme.MapClosures();
        scheme.MapCorrections();
        scheme.MapEvents();
        scheme.MapWebhooks();
        scheme.MapRoadside();
        scheme.MapReports();
        scheme.MapAudit();
    }
}
