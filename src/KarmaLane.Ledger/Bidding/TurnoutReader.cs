namespace KarmaLane.Ledger.Bidding;

/// <param name="Planned">Commuters whose plan or dated trip will bid at the cut-off, unless they act first.</param>
public readonly record struct Demand(int Placed, int Planned)
{
    public int Total => Placed + Planned;
}

public sealed record Turnout(Instant At, IReadOnlyDictionary<string, Demand> Auctions);

/// <summary>Counts a round's bidders, reading no amount or urgency. Auctions that ask together share one count.</summary>
internal sealed class TurnoutReader(Database database, IClock clock)
{
    private const string Counts = $"""
        SELECT auction, count(*) FILTER (WHERE rank = 1)::int, count(*) FILTER (WHERE rank > 1)::int
        FROM (SELECT DISTINCT ON (account) rank, auction
              FROM (SELECT account, 1 AS rank, auction FROM ({Wishes.Bids}) bids
                    UNION ALL SELECT account, 2, auction FROM ({Wishes.Trips}) trips
                    UNION ALL SELECT account, 3, auction FROM ({Wishes.Pauses}) pauses
                    UNION ALL SELECT account, 4, auction FROM ({Wishes.Plans}) plans) wishes
              ORDER BY account, rank) decided
        WHERE auction IS NOT NULL GROUP BY auction
        """;

    private readonly SingleFlight<(int Scheme, DayRound Round), Turnout> _counts = new();

    /// <param name="round">Its place in the open day.</param>
    public Task<Turnout> Count(SchemeState scheme, int round) => _counts.Run((scheme.Id, new(scheme.OpenDay, round)), async () =>
    {
        var at = clock.GetCurrentInstant();
        var rows = await database.Work.Query(
            Counts,
            row => (scheme.Rules.Auctions[row.GetInt32(0)].Id, new Demand(row.GetInt32(1), row.GetInt32(2))),
            Wishes.In(scheme, round));
        return new Turnout(at, rows.ToDictionary());
    });
}
