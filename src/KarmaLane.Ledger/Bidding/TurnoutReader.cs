namespace KarmaLane.Ledger.Bidding;

/// <param name="Planned">Commuters whose plan will bid at the cut-off, unless they act first.</param>
public readonly record struct Demand(int Placed, int Planned)
{
    public int Total => Placed + Planned;
}

public sealed record Turnout(Instant At, IReadOnlyDictionary<string, Demand> Auctions);

/// <summary>Counts a day's bidders, reading no amount or urgency. Auctions that ask together share one count.</summary>
internal sealed class TurnoutReader(Database database, IClock clock)
{
    private readonly SingleFlight<(int Scheme, LocalDate Day), Turnout> _counts = new();

    public Task<Turnout> Count(int scheme, LocalDate day) => _counts.Run((scheme, day), async () =>
    {
        var at = clock.GetCurrentInstant();
        var rows = await database.Work.Query(
            """
            WITH bid AS (SELECT account, auction FROM service.bids WHERE scheme_id = @scheme AND day = @day),
            plan AS (SELECT account, auctions[@weekday] AS auction FROM service.plans WHERE scheme_id = @scheme),
            paused AS (
                SELECT DISTINCT account FROM service.pauses WHERE scheme_id = @scheme AND @day BETWEEN first_day AND last_day),
            wishes AS (
                SELECT bid.account IS NOT NULL AS placed,
                       CASE WHEN bid.account IS NOT NULL THEN bid.auction
                            WHEN paused.account IS NULL THEN plan.auction END AS auction
                FROM bid FULL JOIN plan ON plan.account = bid.account LEFT JOIN paused ON paused.account = plan.account)
            SELECT auction, count(*) FILTER (WHERE placed)::int, count(*) FILTER (WHERE NOT placed)::int
            FROM wishes WHERE auction IS NOT NULL GROUP BY auction
            """,
            row => (row.GetString(0), new Demand(row.GetInt32(1), row.GetInt32(2))),
            new { scheme, day, weekday = (int)day.ToWeekday() + 1 });
        return new Turnout(at, rows.ToDictionary());
    });
}
