using KarmaLane.Cli.Embedded;
using Npgsql;

namespace KarmaLane.Cli.Demo;

/// <summary>The demo's database. With no folder given it is temporary; in a given folder it replaces an earlier demo, and nothing else.</summary>
internal sealed class DemoFolder : IAsyncDisposable
{
    private const string Marker = "made-by-demo";

    private readonly bool _temporary;
    private EmbeddedPostgres? _postgres;

    private DemoFolder(string? folder) =>
        (Path, _temporary) = (folder is null ? Directory.CreateTempSubdirectory("karmalane-demo-").FullName : System.IO.Path.GetFullPath(folder), folder is null);

    public string Path { get; }

    public string ConnectionString => _postgres!.ConnectionString;

    public static async Task<DemoFolder> Open(string? folder, CancellationToken cancellation)
    {
        var demo = new DemoFolder(folder);
        try
        {
            demo._postgres = await EmbeddedPostgres.Start(demo.Path, cancellation);
            await demo.MakeRoom(cancellation);
            return demo;
        }
        catch
        {
            await demo.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (_postgres is not null) await _postgres.DisposeAsync();
        if (_temporary) Directory.Delete(Path, recursive: true);
    }

    private async Task MakeRoom(CancellationToken cancellation)
    {
        await using var database = NpgsqlDataSource.Create(ConnectionString);
        var marker = System.IO.Path.Combine(Path, Marker);
        var schemes = await Ask("SELECT to_regclass('ledger.schemes') IS NOT NULL") is true
            ? (string[])(await Ask("SELECT array(SELECT slug FROM ledger.schemes)"))!
            : [];

        if (schemes is [DemoCity.Scheme] && File.Exists(marker))
        {
            await Ask("DROP SCHEMA ledger, service CASCADE");
        }
        else if (schemes.Contains(DemoCity.Scheme))
        {
            throw new CommandException($"{Path} has a scheme named demo beside data that the demo did not make. Give --data another folder.");
        }

        await File.WriteAllTextAsync(marker, "karmalane demo empties this folder's database if the demo is the only scheme in it.\n", cancellation);

        async Task<object?> Ask(string sql)
        {
            await using var command = database.CreateCommand(sql);
            return await command.ExecuteScalarAsync(cancellation);
        }
    }
}
