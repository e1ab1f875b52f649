using KarmaLane.Cli.Certificates;
using KarmaLane.Grains;
using KarmaLane.Grains.Cluster;
using KarmaLane.Ledger;
using KarmaLane.People;
using KarmaLane.Road;
using KarmaLane.Storage;
using KarmaLane.Web;
using KarmaLane.Web.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.Hosting;
using Orleans.Dashboard;

namespace KarmaLane.Cli.Hosting;

/// <summary>Puts a node's parts together.</summary>
internal static class NodeHost
{
    public static WebApplication Build(NodeSettings settings, string cluster, Action<IServiceCollection>? configure)
    {
        // The empty builder reads no stray appsettings.json, and watches no folder, wherever it is started.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "karmalane" });
        builder.WebHost.UseUrls(settings.Urls).UseKestrel(kestrel =>
        {
            if (settings.Https is { } folder) kestrel.ConfigureHttpsDefaults(https => https.Present(folder));
        });
        builder.AddTelemetry(settings.Telemetry, settings.LogLevel);

        var services = builder.Services;
        services.AddSingleton<IHostLifetime, CommandLifetime>().AddRouting();
        services.AddStorage(settings.ConnectionString, settings.DataFolder).AddLedger().AddPeople().AddRoad();
        services.AddPublicUrl(settings.PublicUrl).AddMail(settings.Mail, settings.DataFolder);

        // Ahead of the cluster, so that a renewal also reaches a node that is still waiting to join.
        if (settings.Https is { } https) services.Watch(https);
        if (settings.ClusterTls is { } mutual) services.Watch(mutual);

        Func<ClusterTls>? tls = settings.ClusterTls is { } own ? () => own.Current.ForCluster() : null;
        services.AddCluster(settings, new ClusterSettings(cluster, tls, settings.Telemetry.Exports));
        services.AddWeb(settings.Web);
        configure?.Invoke(services);

        var app = builder.Build();
        if (settings.TrustedProxies.Count > 0) app.UseForwardedHeaders(TrustOnly(settings.TrustedProxies));
        if (settings.Telemetry.Dashboard) app.UseDashboardPassword();
        app.UseWeb(healthOnly: settings.Role == NodeRole.Silo);
        app.MapMetrics();
        app.MapDashboard(settings.Telemetry.Dashboard);
        return app;
    }

    private static void AddCluster(this IServiceCollection services, NodeSettings settings, ClusterSettings cluster)
    {
        var dashboard = settings.Telemetry.Dashboard;
        if (settings.Role == NodeRole.Api) services.AddClusterClient(cluster, client => _ = dashboard ? client.AddDashboard() : client);
        else services.AddSilo(cluster, SiloPorts.Choose(settings), silo => _ = dashboard ? silo.AddDashboard() : silo);
    }

    private static void Watch(this IServiceCollection services, CertificateFolder folder) =>
        services.AddSingleton<IHostedService>(all => ActivatorUtilities.CreateInstance<CertificateWatcher>(all, folder));

    private static void Present(this HttpsConnectionAdapterOptions https, CertificateFolder folder)
    {
        // Kestrel wants a certificate at the start. Each connection then gets the current one, with its intermediates.
        https.ServerCertificateSelector = (_, _) => folder.Current.Context.TargetCertificate;
        https.OnAuthenticate = (_, ssl) =>
        {
            ssl.ServerCertificateSelectionCallback = null;
            ssl.ServerCertificateContext = folder.Current.Context;
        };
    }

    private static ForwardedHeadersOptions TrustOnly(IEnumerable<System.Net.IPNetwork> proxies)
    {
        var options = new ForwardedHeadersOptions { ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto, ForwardLimit = null };
        options.KnownProxies.Clear();
        options.KnownIPNetworks.Clear();
        foreach (var network in proxies) options.KnownIPNetworks.Add(network);
        return options;
    }

    /// <summary>The command owns the signals, so that the node stops before its database does.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
