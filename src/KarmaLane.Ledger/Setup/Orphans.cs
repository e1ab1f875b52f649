using KarmaLane.Ledger.Books;

namespace KarmaLane.Ledger.Setup;

/// <summary>Counts what a change of rules would leave without effect. Nothing is deleted, so changing back restores it.</summary>
internal static class Orphans
{
    public static async Task<List<string>> Warnings(OpenBooks books, SchemeRules after)
    {
        var (scheme, before) = (books.Scheme, books.Scheme.NextRules);
        string[] gone = [.. before.Auctions.Select(each => each.Id).Except(after.Auctions.Select(each => each.Id))];
        var plans = await CountPlans(books, before, after, gone);
        var trips = await CountTrips(books, before, after) + await CountClashes(books, before, after);
        var closures = scheme.Capacities.Closures.Count(each => Lapses(each.From, each.To, each.Auctions))
            + scheme.Capacities.SingleChanges.Keys.Count(each => Lapses(each.Date, each.Date, [each.Auction]));

        string[] lost = [.. Counted(plans, "plan"), .. Counted(trips, "dated trip"), .. Counted(closures, "closure")];
        if (lost is []) return [];
        var list = lost is [var one] ? one : $"{string.Join(", ", lost[..^1])} and {lost[^1]}";
        var cause = gone is []
            ? "a day or a round that they are for is no longer held"
            : $"the rules no longer have {string.Join(", ", gone.Take(10))}{(gone.Length > 10 ? " and more" : "")}";
        var wayOut = gone is [] ? "" : " To rename an auction, keep its \"id\" and change its \"name\".";
        return [$"{list} will lapse, in whole or in part, because {cause}.{wayOut}"];

        bool Lapses(LocalDate from, LocalDate to, IReadOnlyList<string>? auctions) => to > scheme.OpenDay
            && (auctions?.Any(gone.Contains) == true || (from > after.LastDay && !(from > before.LastDay)));
    }

    private static string[] Counted(int count, string thing) => count == 0 ? [] : [$"{count} {thing}{(count == 1 ? "" : "s")}"];

    // A plan loses a trip whose auction or weekday is gone, and one of two that now share a round.
    private static async Task<int> CountPlans(OpenBooks books, SchemeRules before, SchemeRules after, string[] gone)
    {
        var kept = before.Auctions.Where(each => !gone.Contains(each.Id)).ToList();
        var merges = kept.GroupBy(each => after.RoundOf(each.Id)).Any(round => round.DistinctBy(each => each.Round).Count() > 1);
        int[] weekdays = [.. before.ServiceDays.Except(after.ServiceDays).Select(day => (int)day)];
        if (gone is [] && weekdays is [] && !merges) return 0;

        var (auctions, rounds) = Rounds(after);
        return await books.Connection.Single<int>(
            """
            SELECT count(*)::int FROM service.plans
            WHERE scheme_id = @scheme AND (
                auctions && @gone
                OR EXISTS (
                    SELECT FROM unnest(auctions) WITH ORDINALITY trip (auction, slot)
                    WHERE auction IS NOT NULL AND (slot - 1) % 7 = ANY (@weekdays))
                OR (@merges AND EXISTS (
                    SELECT FROM unnest(auctions) WITH ORDINALITY trip (auction, slot)
                    JOIN unnest(@auctions, @rounds) held (auction, round) USING (auction)
                    GROUP BY slot % 7, round HAVING count(*) > 1)))
            """,
            new { scheme = books.Scheme.Id, gone, weekdays, merges, auctions, rounds });
    }

    private static async Task<int> CountTrips(OpenBooks books, SchemeRules before, SchemeRules after)
    {
        var kinds = await books.Context.Trips.Where(trip => trip.SchemeId == books.Scheme.Id && trip.Day > books.Scheme.OpenDay)
            .GroupBy(trip => new { trip.Day, trip.Round, trip.Auction })
            .Select(same => new { same.Key, Count = same.Count() }).ToListAsync();
        return kinds.Where(kind => Lapses(kind.Key.Day, kind.Key.Round, kind.Key.Auction)).Sum(kind => kind.Count);

        bool Lapses(LocalDate day, string round, string? auction)
        {
            if (!before.IsServiceDay(day)) return false;
            if (auction is not null) return before.RoundOf(auction) is not null && !Holds(day, auction);

            // A skip of a day that is not held has got its wish.
            if (round == "" || !after.IsServiceDay(day)) return false;
            if (before.FindRound(round) is null) return false;
            return after.FindRound(round) is null || before.Auctions.Any(each => each.Round == round && Moves(each, after));
        }

        bool Holds(LocalDate day, string auction) => after.IsServiceDay(day) && after.RoundOf(auction) is not null;
    }

    // Of two dated trips that now share a round, or a trip and a skip, only one counts.
    private static async Task<int> CountClashes(OpenBooks books, SchemeRules before, SchemeRules after)
    {
        if (!before.Auctions.Any(each => Moves(each, after))) return 0;
        return Math.Max(0, await Surplus(books, after) - await Surplus(books, before));
    }

    private static Task<int> Surplus(OpenBooks books, SchemeRules rules)
    {
        var (auctions, rounds) = Rounds(rules);
        return books.Connection.Single<int>(
            """
            SELECT (count(*) - count(DISTINCT (account, day, coalesce(held.round, trips.round))))::int
            FROM service.trips LEFT JOIN unnest(@auctions, @rounds) held (auction, round) USING (auction)
            WHERE scheme_id = @scheme AND day > @OpenDay AND (auction IS NULL OR held.round IS NOT NULL)
            """,
            new { scheme = books.Scheme.Id, books.Scheme.OpenDay, auctions, rounds });
    }

    private static bool Moves(AuctionRules auction, SchemeRules after) =>
        after.Auctions.Any(each => each.Id == auction.Id && each.Round != auction.Round);

    private static (string[] Auctions, string[] Rounds) Rounds(SchemeRules rules) =>
        ([.. rules.Auctions.Select(each => each.Id)], [.. rules.Auctions.Select(each => each.Round ?? "")]);
}
