using System.Globalization;
using DotNet.Testcontainers.Builders;
using KarmaLane.Cli.Embedded;
using Npgsql;
using Testcontainers.PostgreSql;

namespace KarmaLane.Rig;

/// <summary>
/// One real PostgreSQL for a test run: in a container where a Docker engine answers, and otherwise the embedded one. Only the
/// embedded one can be crashed or copied, so a project that does either sets the switch KarmaLane.Rig.AlwaysEmbedPostgres.
/// </summary>
public sealed class Postgres : IAsyncLifetime
{
    private string _folder = Directory.CreateTempSubdirectory("karmalane-tests-").FullName;
    private (IAsyncDisposable Handle, string Address)? _server;

    public int Port => Address("postgres").Port;

    public async ValueTask InitializeAsync()
    {
        if (Container() is { } container)
        {
            await container.StartAsync();
            _server = (container, container.GetConnectionString());
        }
        else
        {
            var embedded = await EmbeddedPostgres.Start(_folder, CancellationToken.None);
            _server = (embedded, embedded.ConnectionString);
        }
    }

    public NpgsqlConnectionStringBuilder Address(string database) =>
        new(_server!.Value.Address) { Database = database, Pooling = false };

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> NewDatabase()
    {
        var name = $"test_{Guid.NewGuid():N}";
        await Query<int>("postgres", $"CREATE DATABASE {name}");
        return new NpgsqlConnectionStringBuilder(_server!.Value.Address) { Database = name }.ConnectionString;
    }

    /// <summary>An empty folder, which is deleted with the server.</summary>
    public string NewFolder() => Directory.CreateDirectory(Path.Join(_folder, $"{Guid.NewGuid():N}")).FullName;

    /// <summary>Runs SQL in one transaction, and gives the first value that it answers.</summary>
    public static async Task<object?> Run(string connectionString, string sql) =>
        (await Query<object>(new NpgsqlConnectionStringBuilder(connectionString) { Pooling = false }, sql)).FirstOrDefault();

    public Task<List<T>> Query<T>(string database, string sql) => Query<T>(Address(database), sql);

    public static async Task<List<T>> Query<T>(NpgsqlConnectionStringBuilder address, string sql)
    {
        await using var connection = new NpgsqlConnection($"{address};GSS Encryption Mode=Disable");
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
        await _server!.Value.Handle.DisposeAsync();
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
        if (_server is not null) await _server.Value.Handle.DisposeAsync();
        Directory.Delete(_folder, recursive: true);
    }

    private static PostgreSqlContainer? Container()
    {
        if (AppContext.TryGetSwitch("KarmaLane.Rig.AlwaysEmbedPostgres", out var embeds) && embeds) return null;

        var host = Environment.GetEnvironmentVariable("DOCKER_HOST");
        if (string.IsNullOrEmpty(host) && !File.Exists("/var/run/docker.sock")) return null;
        try
        {
            return new PostgreSqlBuilder("postgres:17")
                .WithCommand("-c", "fsync=on", "-c", "synchronous_commit=on", "-c", "max_connections=200")
                .Build();
        }
        catch (DockerUnavailableException)
        {
            return null;
        }
    }
}
