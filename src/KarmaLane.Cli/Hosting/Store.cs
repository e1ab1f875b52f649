using KarmaLane.Cli.Embedded;

namespace KarmaLane.Cli.Hosting;

/// <summary>The database that a command works on, and the folder that holds the signing key.</summary>
internal sealed record Store(string ConnectionString, string DataFolder, EmbeddedPostgres? Embedded) : IAsyncDisposable
{
    public static Setting DatabaseOption { get; } =
        new("--database", "CONNECTION", "A connection string or postgres:// URL. Without it, an embedded PostgreSQL runs in --data.");

    public static Setting DataOption { get; } =
        new("--data", "DIR", "The folder for the signing key and the embedded database. By default, karmalane in your user data folder.");

    /// <param name="besideNode">Use the embedded database of a running node, if there is one, instead of refusing.</param>
    public static async Task<Store> Open(ParseResult parsed, bool besideNode, CancellationToken cancellation)
    {
        var folder = ReadFolder(parsed);
        if (DatabaseOption.Read(parsed) is { } address) return new Store(DatabaseAddress.ToConnectionString(address), folder, null);
        if (besideNode && EmbeddedPostgres.ConnectionStringIfRunning(folder) is { } running) return new Store(running, folder, null);
        var embedded = await EmbeddedPostgres.Start(folder, cancellation);
        return new Store(embedded.ConnectionString, folder, embedded);
    }

    public static string ReadFolder(ParseResult parsed) => Path.GetFullPath(DataOption.Read(parsed) ?? DefaultFolder());

    public ValueTask DisposeAsync() => Embedded?.DisposeAsync() ?? ValueTask.CompletedTask;

    private static string DefaultFolder() =>
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "karmalane");
}
