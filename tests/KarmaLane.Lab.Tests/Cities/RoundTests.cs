using KarmaLane.Core;
using KarmaLane.Core.Demand;
using KarmaLane.Lab.Cities;
using KarmaLane.Lab.Trials;
using static KarmaLane.Lab.Tests.Given;

namespace KarmaLane.Lab.Tests.Cities;

public class RoundTests
{
    private const string Rounds = "'rounds':[{'id':'am','cutoff':'20:00','dayBefore':true},{'id':'pm','cutoff':'14:00'}]";
    private const string Home = "{'id':'out','round':'pm','from':'22:00','to':'02:00','capacity':20}";
    private const string BothWays = $"{Home},{{'id':'in','round':'am','from':'07:00','to':'08:00','capacity':40}}";

    [Fact]
    public void Those_who_drive_to_work_drive_home_on_the_same_balance()
    {
        var city = new City(Play(people: "'commuters':300,'groups':[{'travel':0.6}]"));

        var there = city.PlayRound().Trips.ToArray();
        var atNoon = Accounts(city).Select(city.BalanceOf).ToList();
        var back = city.PlayRound().Trips.ToArray();

        Assert.InRange(there.Length, 150, 210);
        Assert.Equal(there.Select(trip => (trip.Account, 1, 0)), there.Zip(back, (a, b) => (b.Account, a.Auction, b.Auction)));
        Assert.Equal(there.Length, back.Length);
        Assert.NotEqual(there.Select(trip => trip.Urgency), back.Select(trip => trip.Urgency));
        Assert.Equal(atNoon, Accounts(city).Select(account => city.Book[account].Opening));
        Assert.Equal((1, 0), (city.DaysPlayed, city.Round));
    }

    [Theory]
    [InlineData("'strategy':'pacing'")]
    [InlineData("'strategy':'adaptive'")]
    [InlineData("'redistribution':{'to':'nobody','seasonDays':3}")]
    public void Karma_is_conserved_in_every_round_as_people_come_and_go(string fields)
    {
        var city = new City(Play($"{Rounds},{fields}", "'joining':0.02,'leaving':0.02"));
        for (var round = 0; round < 40; round++)
        {
            city.PlayRound();
            var enrolled = Accounts(city).Where(city.IsEnrolled).ToList();
            var total = enrolled.Aggregate(city.Pool, (sum, account) => sum + city.BalanceOf(account));
            Assert.Equal(Karma.FromWhole(100) * enrolled.Count, total);
        }
    }

    [Fact]
    public void A_season_counts_days()
    {
        var city = new City(Play($"{Rounds},'redistribution':{{'to':'nobody','seasonDays':2}}"));

        var isReset = Enumerable.Range(0, 4).Select(_ => city.PlayRound()).Select(_ => city.Pool == Karma.Zero);

        Assert.Equal([false, false, false, true], isReset.ToList());
    }

    [Theory]
    [InlineData("", 200, 200)]
    [InlineData("'demand':{'in':2,'out':1}", 100, 200)]
    [InlineData("'demand':{'out':1}", 200, 0)]
    public void All_travel_in_each_round_unless_demand_says_otherwise(string people, int back, int there)
    {
        var scenario = Play(people: people);
        var city = new City(scenario);

        Assert.Equal([back, there], scenario.Demand[0]);
        Assert.InRange(city.PlayRound().Trips.Length, 0.8 * there, 1.2 * there);
        Assert.InRange(city.PlayRound().Trips.Length, 0.8 * back, 1.2 * back);
    }

    [Fact]
    public void Those_counted_in_the_morning_also_drive_home() => Assert.Equal(
        [200, 200], Scenario.Of(Scheme(Rounds, BothWays), People(), 1, 1, Counts).Value.Demand[0]);

    [Fact]
    public void A_night_window_takes_the_counted_hours_that_it_reaches()
    {
        var scheme = Scheme(auctions: "{'id':'night','from':'22:00','to':'07:30','capacity':20}");

        Assert.Equal([100 + (200 / 2)], Scenario.Of(scheme, People(), 1, 1, Counts).Value.Demand[0]);
    }

    [Fact]
    public void A_trial_stops_at_the_last_day()
    {
        var scenario = Play($"{Rounds},'firstDay':'2027-03-01','lastDay':'2027-03-14','holidays':['2027-03-02']");

        var summary = Summary.Of(Comparison.Play(scenario));

        Assert.Equal((9, 9), (summary.Days, summary.Prices.Count));
        Assert.Contains("The scheme ends after 9 service days, so no more were played.", summary.Warnings);
    }

    [Theory]
    [InlineData("pacing")]
    [InlineData("adaptive")]
    public void Karma_beats_a_lottery_both_ways(string strategy)
    {
        var comparison = Comparison.Play(Play($"{Rounds},'strategy':'{strategy}'"));
        var ways = Summary.Of(comparison).Mechanisms;

        // A fifth are served one way and a tenth the other. The most urgent of those average 0.9 and 0.95.
        Assert.Equal(0.5 * 60 / ((0.9 * 40) + (0.95 * 20)), ways["lottery"].Efficiency, tolerance: 0.02);
        Assert.All(["karma", "seasonBudget", "partialRedistribution"], way => Assert.InRange(ways[way].Efficiency, 0.9, 0.999));
        Assert.All(comparison.Run.Days[^1].Prices, price => Assert.True(price > 0));
    }

    private static MorningTraffic Counts => new([new(new(2027, 3, 1), [100, 200, 300, 400])], [], [100, 200, 300, 400]);

    private static Scenario Play(string fields = Rounds, string people = "") =>
        Scenario.Of(Scheme(fields, BothWays), People(people), days: 150, seed: 1).Value;

    private static IEnumerable<int> Accounts(City city) => Enumerable.Range(1, city.Book.LastAccount);
}
