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

    private int _ticks;

    protected override async Task Tick(CancellationToken stopping)
    {
        while (!stopping.IsCancellationRequested && await dispatcher.SendSome(channel, stopping)) continue;
        if (++_ticks % TicksBetweenSweeps == 0) await dispatcher.ForgetDone(channel);
    }
}
