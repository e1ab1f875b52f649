using KarmaLane.Grains;
using KarmaLane.People.Access;
using KarmaLane.People.Roster;

namespace KarmaLane.Web.Pages;

/// <summary>Deletes expired sessions, links and unconfirmed rosters, which hold personal details.</summary>
internal sealed class Sweeper(Sessions sessions, PendingRosters rosters, ILogger<Sweeper> logger) : PeriodicService(TimeSpan.FromMinutes(10), logger)
{
    protected override async Task Tick(CancellationToken stopping)
    {
        await sessions.ForgetExpired();
        await rosters.ForgetExpired();
    }
}
