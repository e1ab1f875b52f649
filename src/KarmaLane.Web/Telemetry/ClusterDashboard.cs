using System.Buffers.Text;
using System.Text;
using Orleans.Dashboard;

namespace KarmaLane.Web.Telemetry;

/// <summary>Orleans's own dashboard, for admins.</summary>
public static class ClusterDashboard
{
    private const string Path = "/dashboard";
    private const string Basic = "Basic ";

    // These read single grains, and the log. They get no permission, so the gate keeps them closed to all.
    private static readonly string[] Closed = ["GrainState", "GrainTypes", "Trace"];

    /// <summary>A browser cannot send a bearer key, but can ask for a password. The dashboard changes nothing, so that is safe here.</summary>
    public static void UseDashboardPassword(this WebApplication app) => app.UseWhen(
        context => context.Request.Path.StartsWithSegments(Path),
        dashboard => dashboard.Use((context, next) =>
        {
            if (PasswordIn(context.Request.Headers.Authorization.ToString()) is { } key) context.Request.Headers.Authorization = $"Bearer {key}";
            context.Response.OnStarting(() =>
            {
                if (context.Response.StatusCode == StatusCodes.Status401Unauthorized)
                {
                    context.Response.Headers.WWWAuthenticate = "Basic realm=\"Any name, and an admin key as the password\"";
                }

                return Task.CompletedTask;
            });
            return next(context);
        }));

    public static void MapDashboard(this WebApplication app, bool enabled)
    {
        if (!enabled)
        {
            app.MapGet(Path, () => Problem.Of(Refusal.NotFound("The dashboard is off. Start every node with --dashboard on.")))
                .Allow(Permission.Administer).ExcludeFromDescription();
            return;
        }

        IEndpointConventionBuilder routes = app.MapOrleansDashboard(Path).WithMetadata(Audience.StaffTool).ExcludeFromDescription();
        routes.Add(route =>
        {
            var pattern = ((RouteEndpointBuilder)route).RoutePattern.RawText!;
            if (!Closed.Any(name => pattern.EndsWith($"/{name}", StringComparison.OrdinalIgnoreCase))) route.Metadata.Add(Permission.Administer);
        });
    }

    private static string? PasswordIn(string header) => header.StartsWith(Basic, StringComparison.OrdinalIgnoreCase) && Base64.IsValid(header.AsSpan(Basic.Length))
        ? Encoding.UTF8.GetString(Convert.FromBase64String(header[Basic.Length..])).Split(':', 2)[^1]
        : null;
}
