using System.Collections;

namespace KarmaLane.Ledger.Bidding;

/// <summary>Puts a sealed day's bids in its book: those placed by hand, and then, in bulk, those that plans call for.</summary>
internal static class DayBids
{
    public static async Task Place(NpgsqlConnection connection, SchemeState scheme, DayBook book, Learners learners)
    {
        // The database gives each auction's place, which saves making a string for every bid.
        string[] auctions = [.. scheme.Rules.Auctions.Select(auction => auction.Id)];
        var decided = new BitArray(book.LastAccount + 1);

        await connection.ForEach(
            """
            SELECT account, array_position(@auctions, auction) - 1, amount, urgency
            FROM service.bids WHERE scheme_id = @scheme AND day = @day
            """,
            row =>
            {
                var account = row.GetInt32(0);
                decided[account] = true;
                if (row.IsDBNull(1) || !book[account].Enrolled) return;
                book.Place(account, row.GetInt32(1), new Karma(row.GetInt64(2)));
                if (learners.Any && !row.IsDBNull(3)) learners.Hear(account, new Urgency(row.GetDouble(3)));
            },
            new { scheme = scheme.Id, day = scheme.OpenDay, auctions });

        await connection.ForEach(
            "SELECT account FROM service.pauses WHERE scheme_id = @scheme AND @day BETWEEN first_day AND last_day",
            row => decided[row.GetInt32(0)] = true, new { scheme = scheme.Id, day = scheme.OpenDay });

        await connection.ForEach(
            """
            SELECT account, array_position(@auctions, auctions[@weekday]) - 1, urgencies[@weekday]
            FROM service.plans WHERE scheme_id = @scheme
            """,
            row =>
            {
                var account = row.GetInt32(0);
                if (decided[account] || row.IsDBNull(1) || !book[account].Enrolled) return;
                var (auction, urgency) = (row.GetInt32(1), new Urgency(row.GetDouble(2)));
                book.Place(account, auction, learners.Recommend(account, book[account].Opening, auction, urgency));
                if (learners.Any) learners.Hear(account, urgency);
            },
            new { scheme = scheme.Id, weekday = (int)scheme.OpenDay.ToWeekday() + 1, auctions });
    }
}
