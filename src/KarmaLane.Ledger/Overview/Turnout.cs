using System.Diagnostics;
using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;
using NodaTime;

namespace KarmaLane.Ledger.Overview;

/// <param name="Planned">Commuters whose plan will bid at the cut-off, unless they act first.</param>
public readonly record struct Demand(int Placed, int Planned)
{
    public int Total => Placed + Planned;
}

public sealed record Headcount(LocalDate Day, Instant At, IReadOnlyDictionary<string, Demand> Auctions);

/// <summary>How many are bidding on the open day. It reads no amount and no urgency.</summary>
public sealed class Turnout(Database database, IClock clock)
{
    // A count is kept for this many times as long as it took, so that watching a large scheme costs the database little.
    private const int Rest = 30;
    private const int ShortestRestSeconds = 2;
    private const int LongestRestSeconds = 30;
    private const int CountedAtOnce = 4_096;
    private static readonly TimeSpan TooOldToShow = TimeSpan.FromMinutes(2);

    private readonly Memo<Kept> _counts = new();

    /// <summary>A large scheme is counted in the background. Meanwhile this gives its last count, or null if none is recent.</summary>
    public async Task<Headcount?> Of(SchemeState scheme, int commuters)
    {
        var count = commuters <= CountedAtOnce
            ? await _counts.Await(scheme.Id, IsFresh, () => Count(scheme))
            : _counts.Peek(scheme.Id, IsFresh, () => Count(scheme));
        return count is not null && IsOfOpenDay(count) && Stopwatch.GetElapsedTime(count.Since) < TooOldToShow ? count.Count : null;

        bool IsOfOpenDay(Kept kept) => kept.Epoch == scheme.Revision.Epoch && kept.Count.Day == scheme.OpenDay;

        bool IsFresh(Kept kept) => IsOfOpenDay(kept) && Stopwatch.GetElapsedTime(kept.Since) < kept.For;
    }

    private async Task<Kept> Count(SchemeState scheme)
    {
        var (at, started) = (clock.GetCurrentInstant(), Stopwatch.GetTimestamp());
        var rows = await database.Work.Query(
            """
            SELECT auction, count(*) FILTER (WHERE placed)::int, count(*) FILTER (WHERE NOT placed)::int
            FROM (SELECT CASE WHEN bid.account IS NOT NULL THEN bid.auction WHEN paused.account IS NULL THEN plan.auction END AS auction,
                         bid.account IS NOT NULL AS placed
                  FROM (SELECT account, auction FROM service.bids WHERE scheme_id = $1 AND day = $2) bid
                  FULL JOIN (SELECT account, auctions[$3] AS auction FROM service.plans WHERE scheme_id = $1) plan ON plan.account = bid.account
                  LEFT JOIN (SELECT DISTINCT account FROM service.pauses WHERE scheme_id = $1 AND $2 BETWEEN first_day AND last_day) paused
                      ON paused.account = plan.account) wishes
            WHERE auction IS NOT NULL GROUP BY auction
            """,
            row => (row.GetString(0), new Demand(row.GetInt32(1), row.GetInt32(2))), scheme.Id, scheme.OpenDay, (int)scheme.OpenDay.ToWeekday() + 1);
        var rest = Math.Clamp(Stopwatch.GetElapsedTime(started).TotalSeconds * Rest, ShortestRestSeconds, LongestRestSeconds);
        var count = new Headcount(scheme.OpenDay, at, rows.ToDictionary());
        return new Kept(scheme.Revision.Epoch, count, Stopwatch.GetTimestamp(), TimeSpan.FromSeconds(rest));
    }

    private sealed record Kept(long Epoch, Headcount Count, long Since, TimeSpan For);
}
