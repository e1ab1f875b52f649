using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Core.Warnings;

/// <summary>Who is expected to take part, where that is known.</summary>
/// <param name="IdleShare">The share of accounts that never bid.</param>
/// <param name="ZeroBidderShare">The share of accounts that never travel but bid 0 every day.</param>
/// <param name="Travellers">The mean number of travellers a day in each auction.</param>
public sealed record Crowd(double IdleShare, double ZeroBidderShare, IReadOnlyList<double> Travellers);

/// <summary>Warns, in plain words, of rules that are possible but will work badly. The defaults draw no warning.</summary>
public static class RuleWarnings
{
    // The paper's guarantees need a crowd in which one bid barely moves the price.
    private const int FewTravellers = 20;
    private const int ShortSeason = 10;
    private const int LongNightInHours = 12;

    public static IReadOnlyList<string> For(SchemeRules rules, Crowd? crowd = null) =>
    [
        .. OnDividend(rules, crowd),

        // No pacing suits a season that short, so the warning about the season says it all.
        .. rules.Redistribution.SeasonDays < ShortSeason ? [] : PacingWarnings.For(rules),
        .. crowd is null ? [] : OnPlaces(rules, crowd),
        .. OnWindows(rules),
    ];

    /// <summary>A slip such as 17:00 to 06:00 for 18:00, or two times swapped, reads as a window that passes midnight.</summary>
    private static IEnumerable<string> OnWindows(SchemeRules rules) =>
        from auction in rules.Auctions
        where auction.PassesMidnight()
        let hours = NodaConstants.HoursPerDay - (auction.From - auction.To).ToDuration().TotalHours
        where hours > LongNightInHours
        select FormattableString.Invariant($"Auction {auction.Id} ends on the next date, after {hours:0.#} hours. ")
            + "If that is not meant, set its \"to\" later than its \"from\".";

    private static IEnumerable<string> OnDividend(SchemeRules rules, Crowd? crowd)
    {
        var (to, ceiling, seasonDays) = rules.Redistribution;
        if (to == Recipients.Nobody)
        {
            if (seasonDays < ShortSeason)
            {
                yield return $"A season of {seasonDays} days leaves too little time to save karma for an urgent day. "
                    + $"Set \"redistribution.seasonDays\" to {ShortSeason} or more.";
            }

            if (rules.Strategy == Strategy.Adaptive)
            {
                yield return "With seasons, everyone is advised by budget pacing, so the adaptive strategy has no effect. Leave \"strategy\" out.";
            }

            yield break;
        }

        if (ceiling <= rules.Endowment)
        {
            yield return "The ceiling is no higher than the endowment, so nobody can save more than they began with, "
                + "and karma piles up in the pool. Leave \"redistribution.ceiling\" out, for twice the endowment.";
        }

        if (to == Recipients.Everyone && crowd is not { IdleShare: 0 })
        {
            yield return "The dividend goes to everyone, so accounts that never travel collect karma and never spend it. "
                + (ceiling is null ? "In time they hold it all, and the lane is no better than a lottery. " : "")
                + "Set \"redistribution.to\" to \"bidders\".";
        }

        if (ceiling is null && crowd is not { ZeroBidderShare: 0 })
        {
            yield return "With no ceiling, accounts that bid 0 every day collect karma without end, until the lane is no better "
                + "than a lottery. Leave \"redistribution.ceiling\" out, for twice the endowment.";
        }

        // Without a crowd, assume that one account in five only collects.
        var collectors = crowd is null ? 0.2 : crowd.ZeroBidderShare + (to == Recipients.Everyone ? crowd.IdleShare : 0);
        if (ceiling is { } most && collectors * most.ToDouble() >= 0.8 * rules.Endowment.ToDouble())
        {
            yield return FormattableString.Invariant(
                $"If {collectors:0%} of accounts collect the dividend and never spend it, a ceiling of {most.ToShortString()} lets ")
                + "them hold most of the karma. Lower \"redistribution.ceiling\".";
        }
    }

    private static IEnumerable<string> OnPlaces(SchemeRules rules, Crowd crowd)
    {
        foreach (var (auction, travellers) in rules.Auctions.Zip(crowd.Travellers))
        {
            if (auction.Capacity == 0)
            {
                yield return $"Auction {auction.Id} has no places, so nobody can win it.";
            }
            else if (travellers <= auction.Capacity)
            {
                yield return FormattableString.Invariant(
                    $"Auction {auction.Id} has {auction.Capacity:N0} places for about {travellers:N0} travellers a day, ")
                    + "so it will mostly be free, and karma decides nothing there.";
            }
            else if (travellers < FewTravellers)
            {
                yield return FormattableString.Invariant($"Auction {auction.Id} has about {travellers:N0} travellers a day. ")
                    + "With so few, one commuter can move the price, and may gain by ignoring the advice.";
            }
        }
    }
}
