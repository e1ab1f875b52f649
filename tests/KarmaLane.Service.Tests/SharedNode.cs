[assembly: AssemblyFixture(typeof(KarmaLane.Service.Tests.SharedNode))]

namespace KarmaLane.Service.Tests;

/// <summary>The node for every test that needs no clock or setting of its own.</summary>
public sealed class SharedNode : IAsyncDisposable
{
    private readonly Lock _gate = new();
    private Task<TestNode>? _node;

    public Task<TestNode> On(Postgres postgres)
    {
        lock (_gate) return _node ??= Start(postgres);
    }

    public async ValueTask DisposeAsync()
    {
        if (_node is { IsCompletedSuccessfully: true }) await (await _node).DisposeAsync();
    }

    private static async Task<TestNode> Start(Postgres postgres)
    {
        var node = new TestNode(postgres);
        await node.InitializeAsync();
        return node;
    }
}

public abstract class OnSharedNode : IAsyncLifetime
{
    protected const string Monday = "2027-03-01";
    protected const string Tuesday = "2027-03-02";

    protected TestNode Node { get; private set; } = null!;

    public async ValueTask InitializeAsync() =>
        Node = await (await TestContext.Current.GetFixture<SharedNode>())!.On((await TestContext.Current.GetFixture<Postgres>())!);

    public ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        return ValueTask.CompletedTask;
    }
}
