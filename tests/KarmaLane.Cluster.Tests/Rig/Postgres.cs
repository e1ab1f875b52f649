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
    private readonly string _folder = Directory.CreateTempSubdirectory("karmalane-postgres-").FullName;
    private EmbeddedPostgres _server = null!;

    public int Port => new NpgsqlConnectionStringBuilder(_server.ConnectionString).Port;

    public async ValueTask InitializeAsync() => _server = await EmbeddedPostgres.Start(_folder, CancellationToken.None);

    public NpgsqlConnectionStringBuilder Address(string database) => new(_server.ConnectionString) { Database = database, Pooling = false };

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
        await _server.DisposeAsync();
        await InitializeAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        Directory.Delete(_folder, recursive: true);
    }
}
