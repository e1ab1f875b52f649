using KarmaLane.Cli.Embedded;
using KarmaLane.Rig.Sites;

namespace KarmaLane.Benchmarks;

/// <summary>The published <c>karmalane serve</c> on its embedded PostgreSQL, with everything on but the rate limits.</summary>
internal sealed class LiveNode(Node node, Scratch data) : IAsyncDisposable
{
    public Running Process => node.Process;

    public string Url => node.Url;

    /// <summary>Unlike <see cref="Node.Ask"/> it never tries again, so that no failure hides in a measurement.</summary>
    public Api Admin => new(Url, Node.AdminKey) { Timeout = Wait.LongLimit };

    public static async Task<LiveNode> Start(Scratch data)
    {
        var node = new Node(data.Folder, ["--data", data["data"]]) { Program = await Published.Program() };
        return new LiveNode(await node.Launch().Ready(), data);
    }

    public Task<object?> Sql(string sql) =>
        Postgres.Run($"{EmbeddedPostgres.ConnectionStringIfRunning(data["data"])};Command Timeout=0", sql);

    public async Task<long> Disk() => (long)(await Sql("SELECT pg_database_size(current_database())"))!;

    public async ValueTask DisposeAsync()
    {
        if (!Process.HasExited) Process.Signal(Signals.Terminate);
        await Process.Exit(Wait.LongLimit);
        node.Dispose();
    }
}
