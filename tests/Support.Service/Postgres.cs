using DotNet.Testcontainers.Builders;
using KarmaLane.Cli.Embedded;
using Npgsql;
using Testcontainers.PostgreSql;

[assembly: AssemblyFixture(typeof(Postgres))]

namespace KarmaLane.Tests;

/// <summary>One real PostgreSQL for a test run: in a container where a Docker engine answers, and otherwise the embedded one.</summary>
public sealed class Postgres : IAsyncLifetime
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("karmalane-tests-");
    private IAsyncDisposable? _server;
    private string _address = "";

    public async ValueTask InitializeAsync()
    {
        if (Container() is { } container)
        {
            await container.StartAsync();
            (_server, _address) = (container, container.GetConnectionString());
        }
        else
        {
            var embedded = await EmbeddedPostgres.Start(_folder.FullName, CancellationToken.None);
            (_server, _address) = (embedded, embedded.ConnectionString);
        }
    }

    /// <summary>The connection string of a new, empty database.</summary>
    public async Task<string> NewDatabase()
    {
        var name = $"test_{Guid.NewGuid():N}";
        await Run(_address, $"CREATE DATABASE {name}");
        return new NpgsqlConnectionStringBuilder(_address) { Database = name }.ConnectionString;
    }

    public string NewFolder() => _folder.CreateSubdirectory($"{Guid.NewGuid():N}").FullName;

    /// <summary>Runs SQL as the owner of the tables, in one transaction, and gives the first value that it answers.</summary>
    public static async Task<object?> Run(string database, string sql)
    {
        await using var connection = new NpgsqlConnection($"{database};Pooling=false;GSS Encryption Mode=Disable");
        await connection.OpenAsync();
        await using var command = new NpgsqlCommand(sql, connection);
        return await command.ExecuteScalarAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (_server is not null) await _server.DisposeAsync();
        _folder.Delete(recursive: true);
    }

    private static PostgreSqlContainer? Container()
    {
        if (Environment.GetEnvironmentVariable("DOCKER_HOST") is not { Length: > 0 } && !File.Exists("/var/run/docker.sock")) return null;
        try
        {
            return new PostgreSqlBuilder("postgres:17").WithCommand("-c", "fsync=on", "-c", "synchronous_commit=on", "-c", "max_connections=200").Build();
        }
        catch (DockerUnavailableException)
        {
            return null;
        }
    }
}
