using System.Net.Sockets;
using KarmaLane.Grains.Cluster;
using KarmaLane.Ledger.Auditing;
using KarmaLane.People.Access;
using KarmaLane.Storage.Connections;
using Microsoft.AspNetCore.Builder;

namespace KarmaLane.Cli.Hosting;

/// <summary>One running process of the service: the ledger, a silo or a client of the silos, and the web tier.</summary>
internal sealed class Node(NodeSettings settings, Func<WebApplication> build) : IAsyncDisposable
{
    private static readonly TimeSpan Drain = TimeSpan.FromSeconds(30);

    // Without its database, a silo would try for minutes to record that it is leaving.
    private static readonly TimeSpan Overtime = TimeSpan.FromSeconds(10);

    private WebApplication? _app;

    public IServiceProvider Services => _app!.Services;

    public string Url => _app!.Urls.First();

    /// <param name="announceAdminKey">Called once the node listens, if this start makes the first admin key.</param>
    public static async Task<Node> Start(
        NodeSettings settings, Action<string> announceAdminKey, CancellationToken cancellation, Action<IServiceCollection>? configure = null)
    {
        string cluster;
        await using (var ledger = await OfflineLedger.Open(settings.ConnectionString, settings.DataFolder, cancellation))
        {
            cluster = (await ledger.GetRequiredService<Notary>().Start()).Replace('/', '-');
            if (settings.AdminKey is { } given) await ledger.GetRequiredService<Keys>().EnsureAdmin(given, announceAdminKey);
            if (settings.Alone) await ClusterStatus.ForgetMembers(ledger.GetRequiredService<Database>());
        }

        var node = new Node(settings, () => NodeHost.Build(settings, cluster, configure));
        await node.Join(cancellation);
        try
        {
            // Last, since nobody looks for a key in the output of a start that failed.
            if (settings.AdminKey is null) await node.Services.GetRequiredService<Keys>().EnsureAdmin(null, announceAdminKey);
            return node;
        }
        catch
        {
            await node.DisposeAsync();
            throw;
        }
    }

    /// <summary>Ends when the token is cancelled. A silo that was declared dead stays dead, so the node then joins as a new one.</summary>
    public async Task RunUntil(CancellationToken stop)
    {
        while (true)
        {
            using var ended = CancellationTokenSource.CreateLinkedTokenSource(stop, _app!.Lifetime.ApplicationStopping);
            var expelled = Services.GetRequiredService<Expulsion>().Happened;
            await expelled.WaitAsync(ended.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (stop.IsCancellationRequested) return;
            if (!expelled.IsCompleted || !await Leave(TimeSpan.Zero)) throw new CommandException("The node cannot go on. Start it again.");
            await Join(stop);
        }
    }

    public async ValueTask DisposeAsync() => await Leave(Drain);

    private async Task Join(CancellationToken cancellation)
    {
        _app = build();
        try
        {
            await _app.StartAsync(cancellation).WaitAsync(cancellation);
        }
        catch (Exception error)
        {
            await Leave(Overtime);
            if (error is OrleansException) throw new CommandException($"Cannot join the cluster: {error.Message}");
            if (error.GetBaseException() is not SocketException socket) throw;
            throw new CommandException($"Cannot listen on {settings.Urls}: {socket.Message}. Choose another address with --urls.");
        }
    }

    /// <returns>False if some part would not stop, and was abandoned.</returns>
    private async Task<bool> Leave(TimeSpan patience)
    {
        if (Interlocked.Exchange(ref _app, null) is not { } app) return true;
        var stopping = Task.Run(async () =>
        {
            using var hurry = new CancellationTokenSource(patience);
            await app.StopAsync(hurry.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await app.DisposeAsync();
        });
        await stopping.WaitAsync(patience + Overtime).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return stopping.IsCompleted;
    }
}
