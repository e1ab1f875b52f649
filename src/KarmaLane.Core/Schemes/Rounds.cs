using NodaTime;

namespace KarmaLane.Core.Schemes;

/// <summary>Which auctions a round holds, when it closes, and which follows it. A scheme that names no rounds has one.</summary>
public static class Rounds
{
    public static int RoundsADay(this SchemeRules rules) => rules.Rounds?.Count ?? 1;

    /// <returns>Null in a scheme that names no rounds.</returns>
    public static RoundRules? RoundAt(this SchemeRules rules, int index) => rules.Rounds?[index];

    /// <summary>The place of the round with that id, if there is one.</summary>
    public static int? FindRound(this SchemeRules rules, string? id)
    {
        for (var index = 0; index < rules.RoundsADay(); index++)
        {
            if (rules.RoundAt(index)?.Id == id) return index;
        }

        return null;
    }

    public static int RoundOf(this SchemeRules rules, AuctionRules auction) => rules.FindRound(auction.Round)!.Value;

    /// <returns>Null for an auction that the rules lack.</returns>
    public static int? RoundOf(this SchemeRules rules, string? auction) =>
        rules.Auctions.FirstOrDefault(each => each.Id == auction) is { } found ? rules.RoundOf(found) : null;

    public static IReadOnlyList<AuctionRules> AuctionsIn(this SchemeRules rules, int round) =>
        rules.RoundAt(round) is { Id: var id } ? [.. rules.Auctions.Where(auction => auction.Round == id)] : rules.Auctions;

    public static bool EndsDay(this SchemeRules rules, int round) => round == rules.RoundsADay() - 1;

    /// <summary>The round that opens when this one settles, or null if the scheme then ends.</summary>
    /// <param name="nextRules">Those that hold from the next day to open.</param>
    public static DayRound? RoundAfter(this SchemeRules rules, DayRound settled, SchemeRules nextRules)
    {
        if (!rules.EndsDay(settled.Index)) return settled with { Index = settled.Index + 1 };
        var next = nextRules.ServiceDayAfter(settled.Date);
        return next > nextRules.LastDay ? null : new DayRound(next);
    }

    public static Instant CutoffOf(this SchemeRules rules, DayRound round)
    {
        if (rules.Rounds is not { } rounds) return rules.InstantOf(round.Date + rules.Cutoff);

        // Cut-offs that the clocks skip all fall where the gap ends. Each steps back before the next, to keep their order.
        var (cutoff, sharing) = (Stated(0), 0);
        while (Stated(sharing + 1) == cutoff) sharing++;
        return cutoff - Duration.FromMilliseconds(sharing);

        Instant Stated(int later)
        {
            var (days, index) = Math.DivRem(round.Index + later, rounds.Count);
            return rules.InstantOf(rounds[index].LocalCutoffOn(round.Date.PlusDays(days)));
        }
    }

    internal static LocalDateTime LocalCutoffOn(this RoundRules round, LocalDate date) =>
        date.PlusDays(round.DayBefore ? -1 : 0) + round.Cutoff;
}
