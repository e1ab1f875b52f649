using KarmaLane.Grains;
using KarmaLane.People.Newcomers;
using KarmaLane.People.Push;

namespace KarmaLane.Web.Pages;

/// <summary>Deletes expired sessions, links, requests to join and unconfirmed rosters, which hold personal details.</summary>
internal sealed class ExpiredDataCleaner(
    Sessions sessions, PushSubscriptions subscriptions, PendingRosters rosters, JoinRequests requests,
    ILogger<ExpiredDataCleaner> logger)
    : PeriodicService(TimeSpan.FromMinutes(10), logger)
{
    protected override async Task Tick(CancellationToken stopping)
    {
        await sessions.ForgetExpired();
        await subscriptions.ForgetEnded();
        await rosters.ForgetExpired();
        await requests.ForgetExpired();
    }
}
