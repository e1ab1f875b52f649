using CsCheck;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Tests.City;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;
using NodaTime;
using static KarmaLane.Audit.Tests.City.TestCity;

namespace KarmaLane.Audit.Tests.Verification;

public class HonestRoundTests
{
    [Fact]
    public async Task Three_rounds_draw_on_one_balance()
    {
        var log = Stories.ThreeRounds().Log;

        // One place at 20. Three bidders get 6.666666, and 0.000002 stays in the pool.
        AssertLines(4, "1,am7,30,1,20,6.666666,86.666666", "2,am7,20,0,0,6.666666,106.666666", "3,am7,5,0,0,6.666666,106.666666");

        // Two places at 12. The morning's winner can no longer bid 90. Four bidders share 24.000002.
        AssertLines(
            6, "1,lunch,86.666666,1,12,6,80.666666", "2,lunch,10,0,0,6,112.666666", "3,lunch,12,0,0,6,112.666666",
            "4,lunch,50,1,12,6,94");

        // Having given way twice, both can bid more than the endowment. They share 105.000002.
        AssertLines(8, "2,night,112,1,105,52.500001,60.166667", "3,night,105,0,0,52.500001,165.166667");
        var summary = (await log.Verify()).Value;
        Assert.Equal((1, K(400), K(0)), (summary.Days, summary.Supply.Held, summary.Supply.Pool));

        void AssertLines(int entry, params string[] lines) => Assert.Equal(lines.Select(LineOf), log[entry].Draft.Lines);
    }

    [Fact]
    public async Task A_scheme_can_gain_rounds_in_mid_life_and_lose_them_again()
    {
        var city = Stories.Eventful();
        var before = city.Log.Checkpoint;

        city.Amend(RulesOf(ThreeRounds)).Settle((1, "am8", 3)).Settle((1, "am7", 4), (2, "am7", 3))
            .Amend(RulesOf(Scheme)).Settle((1, "lunch", 1)).Settle((1, "night", 1)).Settle((1, "am8", 1));

        Assert.Equal([null, null, null, "am", "noon", "pm", null], Settlements(city).Select(settled => settled.Round));
        Assert.Equal(5, (await city.Log.Verify(before)).Value.Days);
    }

    [Fact]
    public async Task A_season_counts_days_and_can_end_with_the_scheme()
    {
        var seasons = new RedistributionDraft { To = Recipients.Nobody, SeasonDays = 2 };
        var city = new TestCity(ThreeRounds with { Redistribution = seasons, LastDay = Monday.PlusDays(1) }).Join(1);
        while (!city.HasEnded) city.Settle();

        Assert.Equal([0, 0, 1, 1, 1, 2], Settlements(city).Select(settled => settled.SeasonDay));
        Assert.Equal([Kinds.Settlement, Kinds.Season, Kinds.End], Events(city).TakeLast(3).Select(each => each.Kind));
        Assert.Null(await city.Log.Fault());
    }

    [Fact]
    public async Task The_last_change_of_capacity_holds_until_it_is_lifted()
    {
        const int WholeWeek = 5;
        var city = new TestCity(ThreeRounds).Join(1).Override(Monday, "lunch", 7).Close(new(Monday, Monday.PlusDays(4), null, 0))
            .Override(Monday, "am7", 5).Settle().Settle()
            .Close(new(Monday.PlusDays(1), Monday.PlusDays(1), ["lunch"], 3)).Settle().Settle().Lift(WholeWeek).Settle().Settle();

        Assert.Equal([5, 0, 0, 0, 3, 1], Settlements(city).Select(settled => settled.Auctions[0].Capacity));
        Assert.Null(await city.Log.Fault());
    }

    [Theory]
    [InlineData(9, 1)]
    [InlineData(10, 0)]
    public async Task After_an_outage_a_night_window_has_places_until_it_ends(int hoursLate, int places)
    {
        var city = new TestCity(ThreeRounds) { Delay = Duration.FromHours(hoursLate) }.Join(1).Settle().Settle().Settle();

        Assert.Equal(places, Settlements(city).Last().Auctions[0].Capacity);
        Assert.Null(await city.Log.Fault());
    }

    [Theory]
    [InlineData(100, 0, 1)]
    [InlineData(50, 1, 0)]
    public async Task Between_rounds_a_drafts_new_rules_wait_unless_they_change_the_endowment(int endowment, int days, int round)
    {
        var city = new TestCity(ThreeRounds).Settle().Amend(RulesOf(Scheme with { Endowment = K(endowment) }));

        Assert.Equal((Monday.PlusDays(days), round), (city.Day, city.Round));
        Assert.Null(await city.Join(1).Settle().Log.Fault());
    }

    [Fact]
    public void Over_any_rounds_karma_is_conserved_and_exactly_one_is_open() => Gen.Int.Holds(
        seed =>
        {
            var random = new Random(seed);
            var city = new TestCity(AnyScheme(random)).Join(1, 2, 3, 4, 5);
            for (var step = 0; step < 50 && !city.HasEnded; step++)
            {
                Act(city, random);
                var open = Events(city).Sum(each => each switch { DayOpened => 1, DaySettled => -1, _ => 0 });
                Assert.Equal(city.HasEnded ? 0 : 1, open);
                Assert.Equal(K(500).Micro, city.Balances.Values.Sum(balance => balance.Micro) + city.Log.Supply.Pool.Micro);
            }

            Assert.Null(city.Log.Fault().GetAwaiter().GetResult());
        },
        count: 100);

    /// <summary>Its cut-offs crowd the hour that Havana skipped on 10 March 2024.</summary>
    private static SchemeDraft AnyScheme(Random random)
    {
        var to = (Recipients)random.Next(3);
        var rounds = Enumerable.Range(0, random.Next(9)).Select(at => new RoundDraft($"r{at}", Cutoff: new(0, 5 * at))).ToList();
        var auctions = from round in rounds.Select(round => round.Id).DefaultIfEmpty()
                       from lane in Enumerable.Range(0, random.Next(1, 3))
                       select new AuctionDraft($"a{lane}{round}", Capacity: random.Next(3)) { Round = round };
        return new()
        {
            TimeZone = DateTimeZoneProviders.Tzdb["America/Havana"],
            FirstDay = new(2024, 3, 9),
            ServiceDays = Enum.GetValues<Weekday>(),
            Redistribution = new() { To = to, SeasonDays = to == Recipients.Nobody ? random.Next(1, 4) : null },
            Rounds = rounds,
            Auctions = [.. auctions],
        };
    }

    private static void Act(TestCity city, Random random)
    {
        var (events, from) = (Events(city), city.Day.PlusDays(random.Next(2)));
        var past = random.Next(events.Count);
        _ = (random.Next(12), events[past]) switch
        {
            (0, _) => city.Amend(city.Latest with { LastDay = random.Next(3) == 0 ? from : null }),
            (1, _) => city.Amend(RulesOf(AnyScheme(random)) with { Pacing = city.Latest.Pacing }),
            (2, _) => city.Close(new(from, from.PlusDays(random.Next(3)), past % 2 == 0 ? null : [Auction()], random.Next(3))),
            (3, _) => city.Override(from, Auction(), random.Next(3)),
            (_, ClosureSet closure) when closure.To >= city.Day && !events.Contains(new ClosureLifted(past)) => city.Lift(past),
            (4 or 5, DaySettled { Auctions: [var first, ..] })
                when !events.Contains(new LaneShut(city.Log[past].Draft.Day, first.Id)) => city.Shut(past, first.Id),
            _ => city.Settle([.. city.Balances.Keys.Select(account => (account, Auction(), random.Next(4) * 31m))]),
        };

        string Auction() => city.OpenAuctions[random.Next(city.OpenAuctions.Count)].Id;
    }

    private static List<LogEvent> Events(TestCity city) =>
        [.. Enumerable.Range(0, city.Log.Count).Select(index => city.Log[index].Draft.Event)];

    private static IEnumerable<DaySettled> Settlements(TestCity city) => Events(city).OfType<DaySettled>();
}
