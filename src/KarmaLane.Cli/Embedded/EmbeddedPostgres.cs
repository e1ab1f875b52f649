using System.Net.Sockets;
using Npgsql;

namespace KarmaLane.Cli.Embedded;

/// <summary>A real PostgreSQL on loopback, run from a data folder for as long as this object lives.</summary>
internal sealed class EmbeddedPostgres : IAsyncDisposable
{
    private const string Database = "karmalane";

    // Recovery and the last checkpoint take as long as the disk needs; pg_ctl would give up after a minute.
    private const string Patience = "--timeout=86400";

    private readonly PostgresFolder _folder;
    private readonly PostgresTools _tools;
    private readonly FileStream _lock;
    private bool _disposed;

    private EmbeddedPostgres(PostgresFolder folder, PostgresTools tools, FileStream held) =>
        (_folder, _tools, _lock) = (folder, tools, held);

    public string ConnectionString { get; private set; } = "";

    public static async Task<EmbeddedPostgres> Start(string dataFolder, CancellationToken cancellation)
    {
        var folder = new PostgresFolder(dataFolder);
        var held = folder.Lock();
        EmbeddedPostgres? server = null;
        try
        {
            var binaries = await PostgresBinaries.Find(folder.MajorVersion, cancellation);
            var tools = await PostgresTools.For(binaries, folder.Path, cancellation);
            server = new EmbeddedPostgres(folder, tools, held);
            if (folder.MajorVersion is null) await folder.Create(tools, cancellation);

            // The lock is ours, so a server that still runs here has outlived its node.
            await server.Stop();
            await server.Launch(cancellation);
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
        var folder = new PostgresFolder(dataFolder);
        return new PidFile(folder.Path).LivePort() is { } port ? Address(folder, port, Database) : null;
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

    private static string Address(PostgresFolder folder, int port, string database) => new NpgsqlConnectionStringBuilder
    {
        Host = "127.0.0.1",
        Port = port,
        Database = database,
        Username = PostgresFolder.User,
        Password = folder.Password,
        SslMode = SslMode.Disable,
        GssEncryptionMode = GssEncryptionMode.Disable,
    }.ConnectionString;

    private static int FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    private async Task Launch(CancellationToken cancellation)
    {
        const int Attempts = 30;
        new PidFile(_folder.Path).Claim();
        if (File.Exists(_folder.Log)) File.Move(_folder.Log, $"{_folder.Log}.old", overwrite: true);

        for (var attempt = 1; ; attempt++)
        {
            var port = FreePort();
            var settings = ServerSettings.For(port, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

            // pg_ctl gives the server a session of its own, so a terminal's Ctrl-C does not stop it under a draining node.
            var start = await _tools.Run(
                "pg_ctl", _folder.Path, at => ["start", Patience, "-D", at, "-l", $"{at}/{PostgresFolder.LogName}", "-o", settings], cancellation);
            if (start.Succeeded)
            {
                await CreateDatabase(port, cancellation);
                ConnectionString = Address(_folder, port, Database);
                return;
            }

            // Both causes pass: another program took the port, or the workers of a killed server have yet to exit.
            var cause = File.Exists(_folder.Log) ? string.Join(' ', File.ReadLines(_folder.Log).TakeLast(4)) : start.Output;
            if (attempt == Attempts || !(cause.Contains("already in use") || cause.Contains("still in use")))
            {
                throw new CommandException($"The embedded PostgreSQL did not start: {cause} Its log is {_folder.Log}.");
            }

            File.Delete(_folder.Log);
            await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
        }
    }

    private async Task CreateDatabase(int port, CancellationToken cancellation)
    {
        try
        {
            await using var source = NpgsqlDataSource.Create(Address(_folder, port, "postgres"));
            await using var exists = source.CreateCommand($"SELECT 1 FROM pg_database WHERE datname = '{Database}'");
            await using var create = source.CreateCommand($"CREATE DATABASE {Database}");
            if (await exists.ExecuteScalarAsync(cancellation) is null) await create.ExecuteNonQueryAsync(cancellation);
        }
        catch (NpgsqlException error)
        {
            throw new CommandException($"The embedded PostgreSQL cannot be used: {error.Message}. Its log is {_folder.Log}.");
        }
    }

    private async Task Stop()
    {
        var pidFile = new PidFile(_folder.Path);
        if (pidFile.LivePort() is null) return;

        var stop = await _tools.Run("pg_ctl", _folder.Path, at => ["stop", Patience, "-D", at, "--mode=fast"], CancellationToken.None);
        if (!stop.Succeeded && pidFile.LivePort() is not null)
        {
            throw new CommandException($"The embedded PostgreSQL in {_folder.Path} did not stop: {stop.Output}");
        }
    }
}
