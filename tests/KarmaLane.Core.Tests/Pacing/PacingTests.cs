using CsCheck;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using static KarmaLane.Core.Tests.Given;

namespace KarmaLane.Core.Tests.Pacing;

public class PacingTests
{
    private static readonly PacingParameters Parameters = new(InitialMultiplier: 0.04, MinMultiplier: 0.01, MaxMultiplier: 0.1, Step: 0.001);

    [Theory]
    [InlineData(0.04, 100, 25)]
    [InlineData(0.03, 100, 33.333333)]
    [InlineData(0.04, 7, 7)]
    [InlineData(-5, 500, 100)]
    [InlineData(9, 100, 10)]
    public void Strategy_K_bids_by_the_bounded_multiplier_up_to_the_balance(double multiplier, decimal balance, decimal bid) =>
        Assert.Equal(K(bid), new KarmaPacing(Parameters).Bid(new PacingState(multiplier, K(balance)), new Urgency(0.5), timeSaving: 2));

    [Fact]
    public void Strategy_K_lets_its_multiplier_leave_the_bounds()
    {
        var state = new KarmaPacing(Parameters).Learn(new PacingState(0.04, K(100)), paid: K(90), gained: K(10));

        Assert.Equal(0.12, state.Multiplier, precision: 12);
        Assert.Equal(K(20), state.Balance);
    }

    [Fact]
    public void Under_K_the_balance_alone_gives_the_multiplier_that_daily_steps_would() =>
        Gen.Select(Gen.Long[0, 30_000_000], Gen.Long[0, 30_000_000]).Array[1, 50].Holds(days =>
        {
            var pacing = new KarmaPacing(Parameters);
            var stepped = days.Aggregate(new PacingState(0.04, K(100)), (state, day) => pacing.Learn(state, new(day.Item1), new(day.Item2)));

            Assert.Equal(stepped.Multiplier, pacing.StateAt(stepped.Balance, K(100)).Multiplier, tolerance: 1e-12);
        });

    [Theory]
    [InlineData(0.04, 12, 0.05)]
    [InlineData(0.04, 0, 0.038)]
    [InlineData(0.04, 90, 0.1)]
    [InlineData(0.011, 0, 0.01)]
    public void Strategy_A_steers_spending_to_the_daily_budget_within_the_bounds(double before, decimal paid, double after) => Assert.Equal(
        after, new BudgetPacing(Parameters, DailyBudget: 2).Learn(new PacingState(before, K(100)), K(paid)).Multiplier, precision: 12);

    [Theory]
    [InlineData(Strategy.Pacing)]
    [InlineData(Strategy.Adaptive)]
    public void With_seasons_everyone_follows_strategy_A(Strategy strategy)
    {
        var rules = Rules("'redistribution':{'to':'nobody','seasonDays':50},'pacing':{'initialMultiplier':0.08,'step':0.0025}");
        var advisor = new Advisor(rules, PriceHistory.Empty);

        var learning = advisor.Learn(strategy, default, Stakes.Of(paid: 10), new Urgency(1));

        Assert.True(advisor.Learns(strategy));
        Assert.Equal(K(12.5m), advisor.Recommend(strategy, K(100), default, 0, new Urgency(1)));
        Assert.Equal(K(10), advisor.Recommend(strategy, K(90), learning, 0, new Urgency(1)));
    }

    [Fact]
    public void Under_K_there_is_nothing_to_store()
    {
        var advisor = new Advisor(Rules(), PriceHistory.Empty);

        Assert.False(advisor.Learns(Strategy.Pacing));
        Assert.Equal(default, advisor.Learn(Strategy.Pacing, default, Stakes.Of(paid: 20, gained: 4), new Urgency(1)));
        Assert.Equal(K(20), advisor.Recommend(Strategy.Pacing, K(50), default, 0, new Urgency(1)));
    }

    [Fact]
    public void The_win_record_covers_the_last_twenty_days_and_does_not_count_on_the_lot()
    {
        var history = new PriceHistory(Enumerable.Range(1, 25).Select(price => new PastDay([new AuctionResult("a", 1, 5, 1, K(price))], K(1))));

        Assert.Equal(new WinRecord(Wins: 4, Days: 20), history.RecordOf("a", K(10)));
        Assert.Null(history.RecordOf("b", K(10)).Chance);
    }
}
