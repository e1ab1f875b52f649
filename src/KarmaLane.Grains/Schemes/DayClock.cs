using KarmaLane.Ledger.Days;

namespace KarmaLane.Grains.Schemes;

/// <summary>
/// Closes the rounds that are due. Every silo looks for them in the database, which unlike a reminder cannot be missed.
/// After an outage each settlement opens the next due round, so they go in order.
/// </summary>
internal sealed class DayClock(IGrainFactory grains, DayClosing closing, StalledSessions stalled, ILogger<DayClock> logger)
    : PeriodicService(TimeSpan.FromSeconds(1), logger)
{
    private readonly Dictionary<int, Task> _catchingUp = [];

    /// <summary>Closes one scheme's rounds until none is due, or one is refused.</summary>
    public async Task CatchUp(int scheme)
    {
        while ((await closing.Due()).FirstOrDefault(day => day.Scheme == scheme) is { } due)
        {
            if (await SchemeClient.Insist(grains.GetGrain<ISchemeGrain>(scheme), due.Round, author: null) is not null) return;
        }
    }

    protected override async Task Tick(CancellationToken stopping)
    {
        await stalled.Evict();
        foreach (var (scheme, work) in _catchingUp.Where(each => each.Value.IsCompleted).ToList())
        {
            _catchingUp.Remove(scheme);
            if (work.Exception?.InnerException is { } error) LogFailure(Logger, error);
        }

        // Not awaited, so that one large scheme does not hold up the others.
        foreach (var day in await closing.Due())
        {
            if (!_catchingUp.ContainsKey(day.Scheme)) _catchingUp[day.Scheme] = CatchUp(day.Scheme);
        }
    }
}
