using KarmaLane.Core.Demand;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Cli.Demo;

/// <summary>The small city's day: to work in the counted hours, and home again nine hours later.</summary>
internal static class DemoRounds
{
    public const string Morning = "am";
    public const string Evening = "pm";

    private const int HoursAway = 9;

    public static string HomeAuction(int hour) => $"pm{MorningTraffic.FirstHour + hour + HoursAway - 12}";

    public static SchemeDraft WithEvening(this SchemeDraft morning) => morning with
    {
        Rounds = [new(Morning, "To work", new LocalTime(20, 0), DayBefore: true), new(Evening, "Home", new LocalTime(14, 0))],
        Auctions = [.. morning.Auctions!.Select(auction => auction! with { Round = Morning }), .. morning.Auctions!.Select(Home)],
    };

    private static AuctionDraft Home(AuctionDraft? toWork, int hour)
    {
        var start = MorningTraffic.FirstHour + hour + HoursAway;
        var name = $"{start}:00 to {start + 1}:00";
        return new(HomeAuction(hour), name, new(start, 0), new(start + 1, 0), toWork!.Capacity) { Round = Evening };
    }
}
