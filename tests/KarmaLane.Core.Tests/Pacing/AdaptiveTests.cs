using CsCheck;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using static KarmaLane.Core.Tests.Given;

namespace KarmaLane.Core.Tests.Pacing;

public class AdaptiveTests
{
    private const string TwoAuctions = "{'id':'a','capacity':10},{'id':'b','capacity':10}";

    // At a price of 22.5 the reserve is the endowment, and a dividend of 4.5 pays for one trip in five.
    private static readonly Advisor Steady = AdvisorAt(22.5m, 22.5m, dividend: 4.5m);

    [Fact]
    public void On_a_first_day_the_advice_is_that_of_strategy_K() => Assert.Equal(K(12.5m), Bid(Steady, default, 0.5));

    [Fact]
    public void While_every_price_is_zero_the_advice_is_that_of_strategy_K()
    {
        var free = AdvisorAt(0, 0, dividend: 0);

        Assert.Equal(K(12.5m), Bid(free, After(free, [0.1, 0.2, 0.3]), 0.5));
    }

    [Theory]
    [InlineData(1.0)]
    [InlineData(0.1)]
    public void The_advice_wins_the_most_urgent_fifth_of_a_commuters_own_trips(double scale)
    {
        var learning = After(Steady, Enumerable.Range(1, 100).Select(percent => scale * percent / 100));

        Assert.True(Bid(Steady, learning, 0.83 * scale) > K(22.5m));
        Assert.True(Bid(Steady, learning, 0.77 * scale) < K(22.5m));
    }

    [Fact]
    public void With_only_two_urgencies_the_balance_decides_which_urgent_trips_are_won()
    {
        var learning = After(Steady, Enumerable.Range(0, 120).Select(trip => trip % 2 == 0 ? 0.2 : 0.7));

        Assert.True(Bid(Steady, learning, 0.7, balance: 130) > K(22.5m));
        Assert.True(Bid(Steady, learning, 0.7, balance: 70) < K(22.5m));
        Assert.True(Bid(Steady, learning, 0.2, balance: 199) < K(22.5m));
    }

    [Fact]
    public void A_commuter_in_a_cheap_auction_can_afford_more_of_their_trips()
    {
        // The dividend pays for three trips in five in b, and for one in eight in a.
        var advisor = AdvisorAt(24, 5, dividend: 3);
        var urgencies = Enumerable.Range(1, 100).Select(percent => percent / 100.0).ToList();

        Assert.True(Bid(advisor, After(advisor, urgencies, auction: 1), 0.5, auction: 1) > K(5));
        Assert.True(Bid(advisor, After(advisor, urgencies, auction: 1), 0.2, auction: 1) < K(5));
        Assert.True(Bid(advisor, After(advisor, urgencies, auction: 0), 0.75, auction: 0) < K(24));
    }

    [Fact]
    public void Where_days_off_earn_a_dividend_a_rare_traveller_bids_more()
    {
        var advisor = AdvisorAt(22.5m, 22.5m, dividend: 4.5m, "'redistribution':{'to':'everyone'}");
        var daily = After(advisor, Enumerable.Range(1, 100).Select(percent => percent / 100.0));
        var rare = Enumerable.Range(0, 60).Aggregate(
            daily, (learning, _) => advisor.Learn(Strategy.Adaptive, learning, Stakes.Of(auction: null), urgency: null));

        Assert.True(Bid(advisor, daily, 0.6) < K(22.5m));
        Assert.True(Bid(advisor, rare, 0.6) > K(22.5m));
    }

    [Fact]
    public void Old_habits_are_forgotten() => Assert.Equal(
        After(Steady, Enumerable.Repeat(0.3, 120)).Habits,
        After(Steady, Enumerable.Repeat(0.9, 50).Concat(Enumerable.Repeat(0.3, 120))).Habits);

    [Fact]
    public void The_stored_bytes_keep_their_layout()
    {
        // ln 0.5 × 128 is −88.7, so the level is 711; 711 × 64 + a cost of 16 is 0xB1D0. An urgency of 1 gives 800 × 64 + 16.
        byte[] expected = [1, 2, 0, 0xFF, 0xFF, 0xD0, 0xB1, 0x10, 0xC8, .. new byte[236]];

        Assert.Equal(expected, After(Steady, [1, 0.5]).Habits);
    }

    [Fact]
    public void Learning_leaves_the_bytes_it_was_given_alone()
    {
        var learning = After(Steady, [0.4]);
        var before = learning.Habits!.ToArray();

        Assert.NotEqual(before, Steady.Learn(Strategy.Adaptive, learning, Stakes.Of(), new Urgency(0.9)).Habits);
        Assert.Same(learning.Habits, Steady.Learn(Strategy.Adaptive, learning, Stakes.Of(), urgency: null).Habits);
        Assert.Equal(before, learning.Habits);
    }

    [Fact]
    public void Bytes_of_another_version_or_size_are_a_fresh_start()
    {
        var known = After(Steady, [0.1, 0.1, 0.1]).Habits!;

        Assert.All<byte[]>(
            [[], [2, .. known[1..]], known[..20], [1, 200, .. known[2..]]],
            habits => Assert.Equal(K(12.5m), Bid(Steady, new Learning(null, habits), 0.5)));
    }

    [Fact]
    public void Advice_is_affordable_and_never_falls_with_urgency_or_balance() => (
        from prices in Gen.OneOf(0m, 0.000001m, 3m, 22m, 900m).Array[3]
        from past in Gen.OneOf(Gen.Const(0.0), Gen.Double[0, 1]).Array[0, 130]
        from urgency in Gen.Double[0, 0.9]
        from balance in Gen.Int[0, 400]
        select (Advisor: AdvisorAt(prices[0], prices[1], prices[2]), past, urgency, balance)).Holds(each =>
        {
            var (advisor, past, urgency, balance) = each;
            var learning = After(advisor, past);
            var bid = Bid(advisor, learning, urgency, balance);

            Assert.InRange(bid.Micro, 0, K(balance).Micro);
            Assert.True(Bid(advisor, learning, urgency + 0.1, balance) >= bid);
            Assert.True(Bid(advisor, learning, urgency, balance + 10) >= bid);
        });

    private static Advisor AdvisorAt(decimal priceOfA, decimal priceOfB, decimal dividend, string fields = "") => new(
        Rules(fields, TwoAuctions),
        new PriceHistory([new PastDay([new AuctionResult("a", 10, 50, 10, K(priceOfA)), new AuctionResult("b", 10, 50, 10, K(priceOfB))], K(dividend))]));

    private static Learning After(Advisor advisor, IEnumerable<double> urgencies, int auction = 0) => urgencies.Aggregate(
        default(Learning), (learning, urgency) => advisor.Learn(Strategy.Adaptive, learning, Stakes.Of(auction: auction), new Urgency(urgency)));

    private static Karma Bid(Advisor advisor, Learning learning, double urgency, int balance = 100, int auction = 0) =>
        advisor.Recommend(Strategy.Adaptive, K(balance), learning, auction, new Urgency(urgency));
}
