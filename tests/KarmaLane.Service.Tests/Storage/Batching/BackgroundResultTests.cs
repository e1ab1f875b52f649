using KarmaLane.Storage.Batching;

namespace KarmaLane.Service.Tests.Storage.Batching;

public class BackgroundResultTests
{
    private readonly BackgroundResult<string> _result = new();

    [Fact]
    public async Task An_outage_that_is_over_is_not_replayed_to_the_next_caller()
    {
        await Assert.ThrowsAsync<TimeoutException>(() => Ask(() => throw new TimeoutException()));

        Assert.Equal("found", await Ask(() => "found"));
    }

    [Fact]
    public async Task A_fault_reaches_the_next_caller_once()
    {
        await Assert.ThrowsAsync<FormatException>(() => Ask(() => throw new FormatException()));

        await Assert.ThrowsAsync<FormatException>(() => Ask(() => "found"));
        Assert.Equal("found", await Ask(() => "found"));
    }

    private Task<string> Ask(Func<string> find) => _result.Await(_ => true, () => Task.Run(find));
}
