using KarmaLane.Grains;
using KarmaLane.People.Push;

namespace KarmaLane.Web.Pages;

/// <summary>Deletes expired sessions, links and unconfirmed rosters, which hold personal details.</summary>
internal sealed class ExpiredDataCleaner(
    Sessions sessions, PushSubscriptions subscriptions, PendingRosters rosters, ILogger<ExpiredDataCleaner> logger)
    : PeriodicService(TimeSpan.FromMinutes(10), logger)
{
    protected override async Task Tick(CancellationToken stopping)
    {
        await sessions.ForgetExpired();
        await subscriptions.ForgetEnded();
        await rosters.ForgetExpired();
    }
}
