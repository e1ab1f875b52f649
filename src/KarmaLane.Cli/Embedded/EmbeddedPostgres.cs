using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace KarmaLane.Cli.Embedded;

/// <summary>A real PostgreSQL on loopback, run from a data folder for as long as this object lives.</summary>
internal sealed class EmbeddedPostgres : IAsyncDisposable
{
    private const string Database = "karmalane";

    // Recovery and the last checkpoint take as long as the disk needs; pg_ctl would give up after a minute.
    private const string Patience = "--timeout=86400";

    private readonly ClusterFolder _cluster;
    private readonly PostgresTools _tools;
    private readonly FileStream _lock;
    private bool _disposed;

    private EmbeddedPostgres(ClusterFolder cluster, PostgresTools tools, FileStream held) =>
        (_cluster, _tools, _lock) = (cluster, tools, held);

    public string ConnectionString { get; private set; } = "";

    public static async Task<EmbeddedPostgres> Start(string dataFolder, CancellationToken cancel)
    {
        var cluster = new ClusterFolder(dataFolder);
        var held = cluster.Lock();
        EmbeddedPostgres? server = null;
        try
        {
            var binaries = await PostgresBinaries.Find(cluster.MajorVersion, cancel);
            var tools = await PostgresTools.For(binaries, cluster.Path, cancel);
            server = new EmbeddedPostgres(cluster, tools, held);
            if (cluster.MajorVersion is null) await cluster.Create(tools, cancel);

            // The lock is ours, so a server that still runs here has outlived its node.
            await server.Stop();
            await server.Launch(cancel);
            return server;
        }
        catch
        {
            await (server?.DisposeAsync() ?? held.DisposeAsync());
            throw;
        }
    }

    /// <summary>For commands that work beside a live node.</summary>
    public static string? ConnectionStringIfRunning(string dataFolder)
    {
        var cluster = new ClusterFolder(dataFolder);
        return new PidFile(cluster.Path).LivePort() is { } port ? Address(cluster, port, Database) : null;
    }

    public async ValueTask DisposeAsync()
    {
        if (_disposed) return;
        _disposed = true;
        await using (_lock)
        {
            await Stop();
        }
    }

    private static string Address(ClusterFolder cluster, int port, string database) => new NpgsqlConnectionStringBuilder
    {
        Host = "127.0.0.1",
        Port = port,
        Database = database,
        Username = ClusterFolder.User,
        Password = cluster.Password,
        SslMode = SslMode.Disable,
        GssEncryptionMode = GssEncryptionMode.Disable,
    }.ConnectionString;

    private static int FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    private async Task Launch(CancellationToken cancel)
    {
        const int Attempts = 30;
        new PidFile(_cluster.Path).Claim();
        if (File.Exists(_cluster.Log)) File.Move(_cluster.Log, $"{_cluster.Log}.old", overwrite: true);

        for (var attempt = 1; ; attempt++)
        {
            var port = FreePort();
            var settings = ServerSettings.For(port, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

            // pg_ctl gives the server a session of its own, so a terminal's Ctrl-C does not stop it under a draining node.
            var start = await _tools.Run(
                "pg_ctl", _cluster.Path, at => ["start", Patience, "-D", at, "-l", $"{at}/{ClusterFolder.LogName}", "-o", settings], cancel);
            if (start.Succeeded)
            {
                await CreateDatabase(port, cancel);
                ConnectionString = Address(_cluster, port, Database);
                return;
            }

            // Both causes pass: another program took the port, or the workers of a killed server have yet to exit.
            var cause = File.Exists(_cluster.Log) ? string.Join(' ', File.ReadLines(_cluster.Log).TakeLast(4)) : start.Output;
            if (attempt == Attempts || !(cause.Contains("already in use") || cause.Contains("still in use")))
            {
                throw new CommandException($"The embedded PostgreSQL did not start: {cause} Its log is {_cluster.Log}.");
            }

            File.Delete(_cluster.Log);
            await Task.Delay(TimeSpan.FromSeconds(1), cancel);
        }
    }

    private async Task CreateDatabase(int port, CancellationToken cancel)
    {
        try
        {
            await using var source = NpgsqlDataSource.Create(Address(_cluster, port, "postgres"));
            await using var exists = source.CreateCommand($"SELECT 1 FROM pg_database WHERE datname = '{Database}'");
            await using var create = source.CreateCommand($"CREATE DATABASE {Database}");
            if (await exists.ExecuteScalarAsync(cancel) is null) await create.ExecuteNonQueryAsync(cancel);
        }
        catch (NpgsqlException error)
        {
            throw new CommandException($"The embedded PostgreSQL cannot be used: {error.Message}. Its log is {_cluster.Log}.");
        }
    }

    private async Task Stop()
    {
        var pidFile = new PidFile(_cluster.Path);
        if (pidFile.LivePort() is null) return;

        var stop = await _tools.Run("pg_ctl", _cluster.Path, at => ["stop", Patience, "-D", at, "--mode=fast"], CancellationToken.None);
        if (!stop.Succeeded && pidFile.LivePort() is not null)
        {
            throw new CommandException($"The embedded PostgreSQL in {_cluster.Path} did not stop: {stop.Output}");
        }
    }
}
