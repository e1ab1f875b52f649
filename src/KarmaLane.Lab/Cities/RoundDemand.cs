using KarmaLane.Core.Schemes;

namespace KarmaLane.Lab.Cities;

/// <summary>Relates a day's travellers by auction to its rounds. The same people make each round's trips.</summary>
internal static class RoundDemand
{
    /// <summary>The places in the rules of a round's auctions.</summary>
    public static int[] AuctionsOf(SchemeRules rules, int round) =>
        [.. Enumerable.Range(0, rules.Auctions.Count).Where(auction => rules.RoundOf(rules.Auctions[auction]) == round)];

    /// <summary>The travellers of the busiest round, who are all that travel on the day.</summary>
    public static double Busiest(SchemeRules rules, IReadOnlyList<double> demand) =>
        Enumerable.Range(0, rules.RoundsADay()).Max(round => AuctionsOf(rules, round).Sum(auction => demand[auction]));

    /// <summary>Shares a round's travellers among its auctions by their capacity, or evenly where it has no places.</summary>
    public static void Spread(SchemeRules rules, int round, double travellers, double[] demand)
    {
        var auctions = AuctionsOf(rules, round);
        var places = auctions.Sum(auction => (double)rules.Auctions[auction].Capacity);
        var perWeight = travellers / (places > 0 ? places : auctions.Length);
        foreach (var auction in auctions) demand[auction] = (places > 0 ? rules.Auctions[auction].Capacity : 1) * perWeight;
    }
}
