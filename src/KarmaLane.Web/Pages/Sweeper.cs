using KarmaLane.Ledger.Access;
using KarmaLane.Ledger.Roster;
using KarmaLane.Ledger.Storage;

namespace KarmaLane.Web.Pages;

/// <summary>Deletes expired sessions, links and unconfirmed rosters, which hold personal details.</summary>
internal sealed class Sweeper(Sessions sessions, PendingRosters rosters) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMinutes(10));
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await sessions.ForgetExpired();
                await rosters.ForgetExpired();
            }
            catch (Exception error) when (Outage.Caused(error))
            {
                // Nothing that has expired can be used, so it can wait for the next round.
            }
        }
    }
}
