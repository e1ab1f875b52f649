using System.Collections;

namespace KarmaLane.Ledger.Bidding;

/// <summary>Puts a sealed round's bids in its book: those placed by hand, and then those that trips and plans call for.</summary>
internal static class DayBids
{
    public static async Task Place(NpgsqlConnection connection, SchemeState scheme, DayBook book, Learners learners)
    {
        var round = Wishes.In(scheme, scheme.Open.Index);
        var decided = new BitArray(book.LastAccount + 1);
        await connection.ForEach(Wishes.Bids, PlaceAsBid, round);
        await connection.ForEach(Wishes.Trips, PlaceAsAdvised, round);
        await connection.ForEach(Wishes.Pauses, row => Decides(row), round);
        await connection.ForEach(Wishes.Plans, PlaceAsAdvised, round);

        // Whether this is the first word on its account, and calls for a bid.
        bool Decides(NpgsqlDataReader row)
        {
            var account = row.GetInt32(0);
            if (decided[account]) return false;
            decided[account] = true;
            return !row.IsDBNull(1) && book[account].Enrolled;
        }

        void PlaceAsBid(NpgsqlDataReader row)
        {
            if (!Decides(row)) return;
            book.Place(row.GetInt32(0), row.GetInt32(1), new Karma(row.GetInt64(3)));
            if (learners.Any && !row.IsDBNull(2)) learners.Hear(row.GetInt32(0), new Urgency(row.GetDouble(2)));
        }

        void PlaceAsAdvised(NpgsqlDataReader row)
        {
            if (!Decides(row)) return;
            var (account, auction, urgency) = (row.GetInt32(0), row.GetInt32(1), new Urgency(row.GetDouble(2)));
            book.Place(account, auction, learners.Recommend(account, book[account].Opening, auction, urgency));
            if (learners.Any) learners.Hear(account, urgency);
        }
    }
}
