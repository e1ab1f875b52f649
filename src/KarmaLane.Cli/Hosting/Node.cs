using System.Net.Sockets;
using KarmaLane.Grains.Cluster;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Access;
using KarmaLane.Ledger.Auditing;
using KarmaLane.Ledger.Cluster;
using KarmaLane.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace KarmaLane.Cli.Hosting;

/// <summary>One running process of the service: the ledger, a silo or a client of the silos, and the web tier.</summary>
internal sealed class Node(WebApplication app) : IAsyncDisposable
{
    public IServiceProvider Services => app.Services;

    public string Url => app.Urls.First();

    /// <param name="announceAdminKey">Called, before anything else can fail, if this start made the first admin key.</param>
    public static async Task<Node> Start(
        NodeSettings settings, Action<string> announceAdminKey, CancellationToken cancel, Action<IServiceCollection>? configure = null)
    {
        string cluster;
        await using (var ledger = await OfflineLedger.Open(settings.ConnectionString, settings.DataFolder, cancel))
        {
            cluster = (await ledger.GetRequiredService<Notary>().Start()).Replace('/', '-');
            if (await ledger.GetRequiredService<Keys>().EnsureAdmin(settings.AdminKey) is { } token) announceAdminKey(token);
            var members = ledger.GetRequiredService<Members>();
            if (settings.Alone) await members.Remove([.. (await members.Read()).Rows.Select(row => row.Address)]);
        }

        var app = Build(settings, cluster, configure);
        try
        {
            await app.StartAsync(cancel);
            return new Node(app);
        }
        catch (Exception error)
        {
            await new Node(app).DisposeAsync();
            if (error.GetBaseException() is not SocketException socket) throw;
            throw new CommandException($"Cannot listen on {settings.Urls}: {socket.Message}. Choose another address with --urls.");
        }
    }

    /// <summary>Ends when the token is cancelled, or the node stops by itself.</summary>
    public Task RunUntil(CancellationToken stop) => app.WaitForShutdownAsync(stop);

    public async ValueTask DisposeAsync()
    {
        if (!app.Lifetime.ApplicationStopped.IsCancellationRequested) await app.StopAsync();
        await app.DisposeAsync();
    }

    private static WebApplication Build(NodeSettings settings, string cluster, Action<IServiceCollection>? configure)
    {
        // The empty builder reads no stray appsettings.json, and watches no folder, wherever it is started.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "karmalane" });
        builder.WebHost.UseKestrel().UseUrls(settings.Urls);
        builder.Logging.AddSimpleConsole(console => (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, "yyyy-MM-dd'T'HH:mm:ss'Z' "))
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter("KarmaLane", settings.LogLevel)
            .AddFilter("Orleans", LogLevel.Error)
            .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);

        var services = builder.Services;
        services.AddSingleton<IHostLifetime, CommandLifetime>().AddRouting().AddLedger(settings.ConnectionString, settings.DataFolder);
        if (settings.Role == NodeRole.Api) services.AddClusterClient(cluster);
        else services.AddSilo(cluster, SiloPorts.Choose(settings));
        services.AddWeb(settings.Web);
        configure?.Invoke(services);
        return builder.Build().UseWeb(healthOnly: settings.Role == NodeRole.Silo);
    }

    /// <summary>The command owns the signals, so that the node stops before its database does.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
