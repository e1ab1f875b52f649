using KarmaLane.Core.Pacing;
using KarmaLane.Lab.Cities;
using KarmaLane.Lab.Trials;
using static KarmaLane.Lab.Tests.Given;

namespace KarmaLane.Lab.Tests.Trials;

/// <summary>The expected figures come from programs written apart from this one. No constant was tuned on these seeds.</summary>
public class ReferenceCityTests
{
    private const string Idle = "{'share':70},{'share':30,'travel':0}";
    private const string Rare = "{'share':60},{'share':15,'travel':0},{'share':25,'travel':0.05}";
    private const string ZeroBidders = "{'share':70},{'share':30,'travel':0,'bidsZero':true}";

    private const string Mixed = "{'travel':0.8,'leastScale':0.15},{'travel':0.8,'leastScale':0.15,'urgency':{'median':0.15,'sigma':0.8}},"
        + "{'travel':0.8,'leastScale':0.15,'urgency':{'min':0.7}}";

    [Theory]
    [InlineData(Idle, "{'to':'everyone','ceiling':null}", 0.554)]
    [InlineData(Idle, "{'ceiling':null}", 0.982)]
    [InlineData(Idle, "{}", 0.982)]
    [InlineData(Rare, "{'to':'everyone','ceiling':null}", 0.555)]
    [InlineData(Rare, "{'ceiling':null}", 0.982)]
    [InlineData(Rare, "{}", 0.982)]
    [InlineData(ZeroBidders, "{}", 0.988)]
    public void Who_gets_the_dividend_decides_whether_a_city_lasts(string groups, string redistribution, double efficiency) =>
        Assert.Equal(efficiency, EfficiencyAfter(1000, groups, redistribution), tolerance: 0.02);

    // Travellers spend their last micro-karma near day 300, and from then on they tie with the zero bidders, who win places by lot
    // and leave them empty. With floating-point balances, which never reach zero, the lane would stay at a lottery's 0.555.
    [Theory]
    [InlineData("{'to':'everyone','ceiling':null}")]
    [InlineData("{'ceiling':null}")]
    public void With_no_ceiling_zero_bidders_make_the_lane_a_lottery_and_then_worse(string redistribution)
    {
        Assert.Equal(0.555, EfficiencyAfter(260, ZeroBidders, redistribution), tolerance: 0.02);
        Assert.Equal(0.466, EfficiencyAfter(1000, ZeroBidders, redistribution), tolerance: 0.02);
    }

    [Fact]
    public void In_the_mixed_city_the_adaptive_strategy_beats_K_and_keeps_prices_steady()
    {
        var (none, few, all) = (Play(Mixed, 0).Run, Play(Mixed, 0.1).Run, Play(Mixed, 1).Run);

        Assert.Equal(0.731, Score(none, Strategy.Pacing), tolerance: 0.02);
        Assert.InRange(Score(few, Strategy.Adaptive), 0.92, 1);
        Assert.InRange(Score(all, Strategy.Adaptive), 0.88, 1);
        Assert.InRange(all.Days[249].Price / all.Days[19].Price, 0.75, 1.25);
    }

    [Fact]
    public void In_the_uniform_city_the_adaptive_strategy_is_no_worse_than_K()
    {
        const string Uniform = "{'travel':0.8}";
        var (scenario, none) = Play(Uniform, 0);

        Assert.Equal(0.887, Score(none, Strategy.Pacing), tolerance: 0.02);
        Assert.Equal(0.982, Efficiency(scenario, none), tolerance: 0.02);
        Assert.All([Play(Uniform, 0.1).Run, Play(Uniform, 1).Run], run =>
        {
            Assert.True(Score(run, Strategy.Adaptive) >= Score(none, Strategy.Pacing));
            Assert.True(Efficiency(scenario, run) >= Efficiency(scenario, none));
        });
    }

    private static (Scenario Scenario, KarmaRun Run) Play(string groups, double adaptive)
    {
        var scenario = Scenario.Of(null, People($"'groups':[{groups}]") with { Adaptive = adaptive }, days: 250, seed: 101).Value;
        return (scenario, KarmaRun.Play(scenario, Work.Unwatched));
    }

    private static double EfficiencyAfter(int days, string groups, string redistribution)
    {
        var places = groups == Rare ? 61 : 70;
        var auctions = string.Join(',', "abcd".Select(id => $"{{'id':'{id}','capacity':{places}}}"));
        var scheme = Scheme($"'redistribution':{redistribution}", auctions);
        var scenario = Scenario.Of(scheme, People($"'commuters':2000,'groups':[{groups}]"), days, seed: 101).Value;
        return Efficiency(scenario, KarmaRun.Play(scenario, Work.Unwatched));
    }

    private static double Efficiency(Scenario scenario, KarmaRun run) => run.Tally.EfficiencyBeside(Rationing.Optimum(scenario, Work.Unwatched));

    private static double Score(KarmaRun run, Strategy strategy) =>
        run.Scores.ByAccount().Where(each => run.City.StrategyOf(each.Account) == strategy).Average(each => each.Score);
}
