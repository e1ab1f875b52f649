using KarmaLane.Cli.Embedded;
using KarmaLane.Storage.Secrets;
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
            demo.Claim();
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

    /// <summary>Marks the folder before anything is made in it, so that a demo that was cut short can be run again.</summary>
    private void Claim()
    {
        var marker = System.IO.Path.Combine(Path, Marker);
        if (File.Exists(marker)) return;

        var database = new PostgresFolder(Path);
        if (database.MajorVersion is not null) throw Refusal("a database");
        if (File.Exists(new SigningKeyFile(Path).Path)) throw Refusal("a signing key");

        // A node that is still making its database holds this lock.
        using var held = database.Lock();
        File.WriteAllText(marker, "karmalane demo empties this folder's database if the demo is the only scheme in it.\n");
    }

    private CommandException Refusal(string finding) => new(
        $"{Path} holds {finding}, which the demo did not make. Its made-up city could never be taken out of a real ledger. "
        + "Give --data an empty folder, or leave it out.");

    private async Task MakeRoom(CancellationToken cancellation)
    {
        await using var database = NpgsqlDataSource.Create(ConnectionString);
        var schemes = await Ask("SELECT to_regclass('ledger.schemes') IS NOT NULL") is true
            ? (string[])(await Ask("SELECT array(SELECT slug FROM ledger.schemes)"))!
            : [];

        if (schemes.FirstOrDefault(scheme => scheme != DemoCity.Scheme) is { } other) throw Refusal($"the scheme {other}");
        if (schemes.Length > 0) await Ask("DROP SCHEMA ledger, service CASCADE");

        async Task<object?> Ask(string sql)
        {
            await using var command = database.CreateCommand(sql);
            return await command.ExecuteScalarAsync(cancellation);
        }
    }
}
