using KarmaLane.Core;
using KarmaLane.Core.Demand;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Lab.Cities;

/// <summary>Turns hourly counts into each auction's travellers.</summary>
internal static class TrafficDemand
{
    /// <summary>The latest <paramref name="days"/> counted days, or all of them if there are fewer.</summary>
    public static IEnumerable<CountedDay> Latest(this MorningTraffic traffic, int days) => traffic.Days.TakeLast(days);

    /// <summary>Auctions whose windows cover the same hour share its count, by the minutes they cover.</summary>
    /// <remarks>A round with no counted hour is the way back, and has the travellers of the busiest that is counted.</remarks>
    public static Outcome<double[][]> ByDayAndAuction(MorningTraffic traffic, SchemeRules rules, int days)
    {
        var hours = Enumerable.Range(0, MorningTraffic.Hours).ToList();
        var covers = rules.Auctions
            .Select(auction => hours.ConvertAll(hour => ShareCovered(auction, MorningTraffic.FirstHour + hour))).ToList();
        var uncounted = Enumerable.Range(0, covers.Count).Where(auction => covers[auction].Sum() == 0).ToList();
        var waysBack = Enumerable.Range(0, rules.RoundsADay())
            .Where(round => RoundDemand.AuctionsOf(rules, round).All(uncounted.Contains)).ToList();
        if (waysBack.Count == rules.RoundsADay()) waysBack.Clear();
        uncounted.RemoveAll(auction => waysBack.Contains(rules.RoundOf(rules.Auctions[auction])));
        if (uncounted is [var outside, ..])
        {
            return Refusal.Invalid($"auctions[{outside}]", "lies outside 06:00 to 10:00, the hours that are read from traffic counts");
        }

        var claims = hours.ConvertAll(hour => Math.Max(1, covers.Sum(cover => cover[hour])));
        var demand = traffic.Latest(days)
            .Select(day => covers.Select(cover => hours.Sum(hour => traffic.CountOn(day, hour) * cover[hour] / claims[hour])).ToArray())
            .ToArray();
        foreach (var day in demand)
        {
            var counted = RoundDemand.Busiest(rules, day);
            foreach (var round in waysBack) RoundDemand.Spread(rules, round, counted, day);
        }

        return demand;
    }

    private static double ShareCovered(AuctionRules auction, int hour)
    {
        var end = InHours(auction.To) + (auction.To <= auction.From ? NodaConstants.HoursPerDay : 0);
        return Overlap(hour) + Overlap(hour + NodaConstants.HoursPerDay);

        double Overlap(int start) => Math.Max(0, Math.Min(end, start + 1) - Math.Max(InHours(auction.From), start));
    }

    private static double InHours(LocalTime time) => (double)time.TickOfDay / NodaConstants.TicksPerHour;
}
