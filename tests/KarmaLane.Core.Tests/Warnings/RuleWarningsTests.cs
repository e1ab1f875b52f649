using KarmaLane.Core.Warnings;
using static KarmaLane.Core.Tests.Given;

namespace KarmaLane.Core.Tests.Warnings;

public class RuleWarningsTests
{
    [Theory]
    [InlineData("")]
    [InlineData("'endowment':1")]
    [InlineData("'endowment':1000000,'strategy':'adaptive'")]
    [InlineData("'redistribution':{'to':'nobody','seasonDays':10}")]
    [InlineData("'redistribution':{'to':'nobody','seasonDays':10000}")]
    public void The_defaults_draw_no_warning(string fields) => Assert.Empty(RuleWarnings.For(Rules(fields)));

    [Theory]
    [InlineData("'redistribution':{'to':'everyone'}", "accounts that never travel")]
    [InlineData("'redistribution':{'ceiling':null}", "bid 0 every day")]
    [InlineData("'redistribution':{'ceiling':100}", "no higher than the endowment")]
    [InlineData("'redistribution':{'ceiling':1000}", "a ceiling of 1,000")]
    [InlineData("'redistribution':{'to':'nobody','seasonDays':5}", "A season of 5 days")]
    [InlineData("'redistribution':{'to':'nobody','seasonDays':60},'strategy':'adaptive'", "adaptive strategy has no effect")]
    [InlineData("'pacing':{'initialMultiplier':0.005}", "200 karma, more than the endowment of 100")]
    [InlineData("'endowment':0.001", "round to the same amount")]
    [InlineData("'pacing':{'step':0.000004}", "moves the multiplier by 1%")]
    [InlineData("'pacing':{'step':0.01}", "step is so large")]
    [InlineData("'pacing':{'minMultiplier':0.039}", "lowest multiplier")]
    [InlineData("'pacing':{'maxMultiplier':0.041}", "to 0.06 or more")]
    public void A_poor_parameter_draws_one_warning(string fields, string words) =>
        Assert.Contains(words, Assert.Single(RuleWarnings.For(Rules(fields))));

    [Fact]
    public void Rounds_and_a_night_window_draw_no_warning() => Assert.Empty(RuleWarnings.For(Rules(
        "'rounds':[{'id':'am','cutoff':'05:00'},{'id':'pm','cutoff':'14:00'}]",
        "{'id':'in','round':'am','capacity':9},{'id':'out','round':'pm','capacity':9,'from':'22:00','to':'02:00'}")));

    [Fact]
    public void A_window_with_its_times_swapped_draws_a_warning() => Assert.Contains(
        "Auction a ends on the next date, after 22.5 hours",
        Assert.Single(RuleWarnings.For(Rules(auctions: "{'id':'a','capacity':9,'from':'08:30','to':'07:00'}"))));

    [Fact]
    public void The_papers_rule_is_safe_where_everyone_travels() =>
        Assert.Empty(RuleWarnings.For(Rules("'redistribution':{'to':'everyone','ceiling':null}"), new Crowd(0, 0, [50])));

    [Theory]
    [InlineData(0.45, 50, "If 45% of accounts")]
    [InlineData(0, 9, "mostly be free")]
    [InlineData(0, 15, "one commuter can move the price")]
    public void A_known_crowd_can_make_the_defaults_poor(double zeroBidders, double travellers, string words) =>
        Assert.Contains(words, Assert.Single(RuleWarnings.For(Rules(), new Crowd(0, zeroBidders, [travellers]))));
}
