using KarmaLane.People.Outbox;

namespace KarmaLane.Grains.Messages;

internal sealed class Announcing(LogFollower log, ILogger<Announcing> logger) : PeriodicService(TimeSpan.FromSeconds(1), logger)
{
    protected override async Task Tick(CancellationToken stopping)
    {
        foreach (var scheme in await log.SchemesWithNews())
        {
            while (!stopping.IsCancellationRequested && await log.AnnounceNext(scheme)) continue;
        }
    }
}

/// <summary>One for each channel, so that a slow mail server holds up no push or webhook.</summary>
internal sealed class Sending<TChannel>(Dispatcher dispatcher, TChannel channel, ILogger<TChannel> logger)
    : PeriodicService(TimeSpan.FromSeconds(1), logger)
    where TChannel : IChannel
{
    private const int TicksBetweenSweeps = 600;

    private readonly List<Task> _slowBatches = [];
    private int _ticks;

    protected override async Task Tick(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested && await SendBatch(stopping)) continue;
        if (++_ticks % TicksBetweenSweeps == 0) await dispatcher.ForgetDone(channel);
    }

    /// <summary>Leaves a batch that takes over a second to finish beside the next, if the channel has room for that.</summary>
    private async Task<bool> SendBatch(CancellationToken stopping)
    {
        while (_slowBatches.Find(slow => slow.IsCompleted) is { } finished)
        {
            _slowBatches.Remove(finished);
            await finished;
        }

        var batch = dispatcher.SendSome(channel, stopping);
        var isLast = _slowBatches.Count + 1 >= channel.BatchesAtOnce;
        if (isLast || await Task.WhenAny(batch, Task.Delay(TimeSpan.FromSeconds(1), CancellationToken.None)) == batch)
        {
            return await batch;
        }

        _slowBatches.Add(batch);
        return true;
    }
}
