using System.Globalization;
using KarmaLane.Core;
using KarmaLane.Core.Demand;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Cli.Demo;

internal sealed record DemoTrip(string Commuter, string Auction, Urgency Urgency);

internal sealed record PlannedTrip(Weekday Day, DemoTrip Trip);

/// <summary>Simulated commuters for counted traffic. Each has an hour of their own, and enough share it to fill its busiest day.</summary>
internal sealed class DemoCity
{
    public const string Scheme = "demo";

    /// <summary>The commuter whom a visitor plays. They have no plan, so that their bids are the visitor's own.</summary>
    public const string Visitor = "c1";

    private static readonly Weekday[] Week = [Weekday.Mon, Weekday.Tue, Weekday.Wed, Weekday.Thu, Weekday.Fri];

    private readonly MorningTraffic _traffic;
    private readonly Random _random;
    private readonly int[][] _byHour = new int[MorningTraffic.Hours][];

    public DemoCity(MorningTraffic traffic, Random random, bool hasEvening)
    {
        (_traffic, _random, HasEvening) = (traffic, random, hasEvening);
        for (var hour = 0; hour < _byHour.Length; hour++)
        {
            var busiest = traffic.Days.Max(day => traffic.CountOn(day, hour));
            if (busiest > Limits.Accounts - Commuters) throw new CommandException($"This traffic needs more than {Limits.Accounts:N0} commuters.");
            _byHour[hour] = [.. Enumerable.Range(Commuters + 1, busiest)];
            Commuters += busiest;
        }
    }

    public static DateTimeZone Zone => DateTimeZoneProviders.Tzdb["America/Chicago"];

    public int Commuters { get; }

    public IReadOnlyList<CountedDay> Days => _traffic.Days;

    public bool HasEvening { get; }

    public static string Id(int number) => string.Create(CultureInfo.InvariantCulture, $"c{number}");

    public SchemeDraft Draft()
    {
        SchemeDraft morning = new()
        {
            Name = "Demo city",
            TimeZone = Zone,
            Clock = Clock.Manual,
            FirstDay = Days[0].Date,
            Holidays = _traffic.Holidays,
            Auctions = MorningTraffic.Auctions(_traffic.PlacesIn),
        };
        return HasEvening ? morning.WithEvening() : morning;
    }

    /// <summary>A usual week in one direction, which on average carries each hour's mean traffic.</summary>
    public List<PlannedTrip> PlanWeek(Func<int, string> auctionIn)
    {
        List<PlannedTrip> plans = [];
        foreach (var (hour, commuters) in _byHour.Index())
        {
            var (auction, share) = (auctionIn(hour), _traffic.MeanCounts[hour] / commuters.Length);
            foreach (var commuter in commuters.Select(Id).Where(id => id != Visitor))
            {
                // A plan repeats, so each gets one day from every fifth of the range, and nobody is urgent all week.
                foreach (var (fifth, day) in ShuffledWeek().Index().Where(_ => _random.NextDouble() < share))
                {
                    var urgency = new Urgency((fifth + _random.NextDouble()) / Week.Length);
                    plans.Add(new PlannedTrip(day, new DemoTrip(commuter, auction, urgency)));
                }
            }
        }

        return plans;
    }

    /// <summary>As many travellers in each hour as were counted, each with an urgency drawn uniformly.</summary>
    public List<DemoTrip> TripsOn(CountedDay day)
    {
        List<DemoTrip> trips = [];
        foreach (var (hour, commuters) in _byHour.Index())
        {
            _random.Shuffle(commuters);
            var auction = MorningTraffic.AuctionId(hour);
            trips.AddRange(commuters.Take(_traffic.CountOn(day, hour)).Select(number => new DemoTrip(Id(number), auction, new Urgency(_random.NextDouble()))));
        }

        return trips;
    }

    private Weekday[] ShuffledWeek()
    {
        Weekday[] week = [.. Week];
        _random.Shuffle(week);
        return week;
    }
}
