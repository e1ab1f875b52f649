namespace KarmaLane.Ledger.Bidding;

/// <summary>
/// What commuters want of one round, as SQL. Each query gives an account, an auction's place in the day's rules (null for no
/// bid), and an urgency. The first of these to name an account decides: a bid, a dated trip, a pause, a plan.
/// </summary>
internal static class Wishes
{
    // The database gives each auction's place, which saves making a string for every bid.
    public const string Bids = """
        SELECT account, array_position(@auctions, auction) - 1 AS auction, urgency, amount
        FROM service.bids WHERE scheme_id = @scheme AND day = @day AND round_index = @roundIndex
        """;

    public const string Trips = """
        SELECT DISTINCT ON (account) account, array_position(@auctions, auction) - 1 AS auction, urgency FROM service.trips
        WHERE scheme_id = @scheme AND day = @day AND coalesce(auction = ANY (@auctions), round IN (@round, ''))
        ORDER BY account, round = @round DESC, round COLLATE "C"
        """;

    public const string Pauses = """
        SELECT account, NULL::int AS auction FROM service.pauses
        WHERE scheme_id = @scheme AND @day BETWEEN first_day AND last_day
        """;

    // OFFSET keeps the slot from being worked out twice.
    public const string Plans = """
        SELECT account, array_position(@auctions, auctions[slot]) - 1 AS auction, urgencies[slot] AS urgency
        FROM (SELECT *, service.planned_slot(auctions, @weekday, @auctions) AS slot
              FROM service.plans WHERE scheme_id = @scheme OFFSET 0) plan
        """;

    /// <summary>The queries' parameters, for a round of the open day.</summary>
    public static object In(SchemeState scheme, int roundIndex)
    {
        var round = scheme.Rules.RoundAt(roundIndex)?.Id;

        // Another round's auction keeps its place, under a name that nothing has. A null would match an empty weekday.
        var auctions = scheme.Rules.Auctions.Select(auction => auction.Round == round ? auction.Id : "").ToArray();
        var weekday = (int)scheme.OpenDay.ToWeekday() + 1;
        return new { scheme = scheme.Id, day = scheme.OpenDay, weekday, roundIndex, round = round ?? "", auctions };
    }
}
