using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Bidding;
using KarmaLane.People.Languages;

namespace KarmaLane.People.Notices;

/// <summary>Reminds those who asked for it of a round for which they have no bid, trip, pause or plan.</summary>
public sealed class Reminders(Database database, IClock clock)
{
    private static readonly Duration Lead = Duration.FromHours(1);

    public async Task QueueDue()
    {
        var now = clock.GetCurrentInstant();
        var due = await database.Work.Query(
            """
            SELECT scheme_id, open.opening FROM service.open_days open LEFT JOIN service.reminded USING (scheme_id)
            WHERE due_at > @now AND due_at <= @soon AND NOT sealed AND reminded.opening IS DISTINCT FROM open.opening
            """,
            row => (Scheme: row.GetInt32(0), Opening: row.GetInt64(1)), new { now, soon = now + Lead });
        foreach (var (scheme, opening) in due) await Queue(scheme, opening, now);
    }

    private static (string, string) Write(Language L, SchemeState scheme)
    {
        var cutoff = scheme.Opening.CutoffAt.InZone(scheme.Rules.TimeZone).TimeOfDay;
        return (
            L["Do you need the lane on {0}?", scheme.OpenDay],
            L["You have no bid yet, and bidding closes at {0}. If you do not need the lane, there is nothing to do.", cutoff]);
    }

    private async Task Queue(int id, long opening, Instant now)
    {
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();

        // Of several nodes, one changes the row.
        var claimed = await context.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO service.reminded (scheme_id, opening) VALUES ({id}, {opening})
            ON CONFLICT (scheme_id) DO UPDATE SET opening = excluded.opening WHERE reminded.opening <> excluded.opening
            """);
        if (claimed == 0) return;

        var scheme = await context.LoadScheme(id);
        var hasPlaces = scheme.Rules.AuctionsIn(scheme.Open.Index).Any(lane => scheme.CapacityOn(scheme.OpenDay, lane) > 0);
        if (hasPlaces && scheme.TakesBids(now) && scheme.Opening.CutoffAt <= now + Lead)
        {
            await new NoticeQueue(context, scheme, Notice.Reminder, scheme.Opening.SeedHash, now).Add(
                from account in (await Undecided(context, scheme)).ToAsyncEnumerable()
                select new Draft(account, IsForWinner: false, scheme.Opening.CutoffAt, L => Write(L, scheme)));
        }

        await transaction.CommitAsync();
    }

    private static Task<List<int>> Undecided(LedgerContext context, SchemeState scheme) => context.Connection.Query(
        $"""
        SELECT account FROM service.profiles WHERE scheme_id = @scheme AND reminds
        EXCEPT SELECT account FROM ({Wishes.Bids}) bids
        EXCEPT SELECT account FROM ({Wishes.Trips}) trips
        EXCEPT SELECT account FROM ({Wishes.Pauses}) pauses
        EXCEPT SELECT account FROM ({Wishes.Plans}) plans WHERE auction IS NOT NULL
        ORDER BY account
        """,
        row => row.GetInt32(0), Wishes.In(scheme, scheme.Open.Index));
}
