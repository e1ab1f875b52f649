using System.Globalization;
using KarmaLane.Core;
using KarmaLane.Core.Demand;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Roster;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Cli.Demo;

internal sealed record DemoTrip(string Commuter, string Auction, Urgency Urgency);

/// <summary>Simulated commuters for counted traffic. Each has an hour of their own, and enough share it to fill its busiest day.</summary>
internal sealed class DemoCity : IRosterSource
{
    public const string Scheme = "demo";

    private readonly MorningTraffic _traffic;
    private readonly Random _random;
    private readonly int[][] _byHour = new int[MorningTraffic.Hours][];

    public DemoCity(MorningTraffic traffic, Random random)
    {
        (_traffic, _random) = (traffic, random);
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

    public IEnumerable<RosterRow> Rows => Enumerable.Range(1, Commuters).Select(number => new RosterRow(
        number, Id(number), $"Simulated commuter {number}", null, [$"DEMO-{number:D5}"], null, null));

    public IReadOnlyList<string> Warnings => [];

    public IReadOnlyList<RowProblem> Problems => [];

    public int ProblemCount => 0;

    public static string Id(int number) => string.Create(CultureInfo.InvariantCulture, $"c{number}");

    public SchemeDraft Draft() => new()
    {
        Name = "Demo city",
        TimeZone = Zone,
        Clock = Clock.Manual,
        FirstDay = Days[0].Date,
        Holidays = _traffic.Holidays,
        Auctions = MorningTraffic.Auctions(_traffic.PlacesIn),
    };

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
}
