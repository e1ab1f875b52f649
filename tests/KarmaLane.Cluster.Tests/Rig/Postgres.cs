using System.Globalization;
using KarmaLane.Cli.Embedded;
using Npgsql;

[assembly: AssemblyFixture(typeof(Postgres))]

// These tests time real processes, which would starve each other.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace KarmaLane.Cluster.Tests.Rig;

/// <summary>The tests' own PostgreSQL. It is the embedded one on every machine, since they crash it.</summary>
public sealed class Postgres : IAsyncLifetime
{
    private string _folder = Directory.CreateTempSubdirectory("karmalane-postgres-").FullName;
    private EmbeddedPostgres? _server;

    public int Port => Address("postgres").Port;

    public async ValueTask InitializeAsync() => _server = await EmbeddedPostgres.Start(_folder, CancellationToken.None);

    public NpgsqlConnectionStringBuilder Address(string database) =>
        new(_server!.ConnectionString) { Database = database, Pooling = false };

    public async Task<string> CreateDatabase()
    {
        var name = $"test_{Guid.NewGuid():N}";
        await Query<int>("postgres", $"CREATE DATABASE {name}");
        return name;
    }

    public Task<List<T>> Query<T>(string database, string sql) => Query<T>(Address(database), sql);

    public static async Task<List<T>> Query<T>(NpgsqlConnectionStringBuilder address, string sql)
    {
        await using var connection = new NpgsqlConnection(address.ConnectionString);
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        await using var reader = await command.ExecuteReaderAsync();
        List<T> values = [];
        while (await reader.ReadAsync()) values.Add(reader.GetFieldValue<T>(0));
        return values;
    }

    /// <summary>An immediate shutdown: nothing is flushed, and the next start recovers from the log.</summary>
    public Task Crash() => Crash(_folder);

    public static async Task Crash(string dataFolder)
    {
        var pidFile = Path.Join(dataFolder, "postgres", "postmaster.pid");
        Signals.Send(int.Parse(File.ReadLines(pidFile).First(), CultureInfo.InvariantCulture), Signals.Quit);
        await Wait.Until("PostgreSQL has stopped", () => !File.Exists(pidFile));
    }

    public async Task Restart()
    {
        await _server!.DisposeAsync();
        await InitializeAsync();
    }

    /// <summary>One of the programs that came with this server.</summary>
    public async Task<string> Program(string name) =>
        Path.Join(await PostgresBinaries.Find(new PostgresFolder(_folder).MajorVersion, default), name);

    /// <summary>A base backup, not yet started.</summary>
    /// <param name="follows">Whether it will be a standby of this server.</param>
    public async Task<Postgres> Copy(bool follows)
    {
        var (copy, own) = (new Postgres(), Address("postgres"));
        string[] arguments =
        [
            "--pgdata", $"{copy._folder}/postgres", "--checkpoint=fast", "--no-sync", "--no-manifest",
            "--dbname", $"host=127.0.0.1 port={own.Port} user={own.Username} password={own.Password}",
        ];
        using var backup = new Running(await Program("pg_basebackup"), follows ? [.. arguments, "-R"] : arguments);
        Assert.True(await backup.Exit() == 0, backup.Output);
        return copy;
    }

    public async Task<Postgres> StartStandby()
    {
        var standby = await Copy(follows: true);
        await standby.InitializeAsync();
        return standby;
    }

    /// <summary>From now on, a commit waits for the standby of that name, or with no name for none.</summary>
    public async Task RequireStandby(string name)
    {
        await Query<int>("postgres", $"ALTER SYSTEM SET synchronous_standby_names = '{name}'");
        await Query<bool>("postgres", "SELECT pg_reload_conf()");

        // The checkpointer applies the setting, before it takes its next request.
        await Wait.Until("it is read", async () => (await Query<string>("postgres", "SHOW synchronous_standby_names"))[0] == name);
        await Query<int>("postgres", "CHECKPOINT");
    }

    public async Task Promote() => Assert.Equal([true], await Query<bool>("postgres", "SELECT pg_promote()"));

    /// <summary>Puts another server, which is running, in this one's place, and throws this one away.</summary>
    public async Task ReplaceWith(Postgres other)
    {
        (_folder, _server, other._folder, other._server) = (other._folder, other._server, _folder, _server);
        await other.DisposeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (_server is not null) await _server.DisposeAsync();
        Directory.Delete(_folder, recursive: true);
    }
}
