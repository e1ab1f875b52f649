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
    public static Outcome<double[][]> ByDayAndAuction(MorningTraffic traffic, IReadOnlyList<AuctionRules> auctions, int days)
    {
        var hours = Enumerable.Range(0, MorningTraffic.Hours).ToList();
        var covers = auctions.Select(auction => hours.ConvertAll(hour => ShareCovered(auction, MorningTraffic.FirstHour + hour))).ToList();
        if (covers.FindIndex(cover => cover.Sum() == 0) is >= 0 and var outside)
        {
            return Refusal.Invalid($"auctions[{outside}]", "lies outside 06:00 to 10:00, the hours that are read from traffic counts");
        }

        var claims = hours.ConvertAll(hour => Math.Max(1, covers.Sum(cover => cover[hour])));
        return traffic.Latest(days)
            .Select(day => covers.Select(cover => hours.Sum(hour => traffic.CountOn(day, hour) * cover[hour] / claims[hour])).ToArray())
            .ToArray();
    }

    private static double ShareCovered(AuctionRules auction, int hour)
    {
        var end = auction.To == LocalTime.Midnight ? 24 : InHours(auction.To);
        return Math.Max(0, Math.Min(end, hour + 1) - Math.Max(InHours(auction.From), hour));
    }

    private static double InHours(LocalTime time) => (double)time.TickOfDay / NodaConstants.TicksPerHour;
}
