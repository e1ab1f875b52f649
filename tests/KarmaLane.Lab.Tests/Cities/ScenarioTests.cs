using KarmaLane.Core;
using KarmaLane.Core.Demand;
using KarmaLane.Lab.Cities;
using NodaTime;
using static KarmaLane.Lab.Tests.Given;

namespace KarmaLane.Lab.Tests.Cities;

public class ScenarioTests
{
    private static readonly MorningTraffic Traffic = new(
        [new(new LocalDate(2027, 3, 1), [1000, 2000, 3000, 4000]), new(new LocalDate(2027, 3, 2), [500, null, 1000, 0])], [], [750, 2000, 2000, 2000]);

    [Theory]
    [InlineData("'commuters':0", "commuters")]
    [InlineData("'joining':-0.1", "joining")]
    [InlineData("'leaving':2", "leaving")]
    [InlineData("'adaptive':1.5", "adaptive")]
    [InlineData("'adaptive':10", "adaptive")]
    [InlineData("'demand':{'a':-1}", "demand.a")]
    [InlineData("'demand':{'a':0}", "demand")]
    [InlineData("'demand':{'z':1}", "demand")]
    [InlineData("'groups':[]", "groups")]
    [InlineData("'groups':[null]", "groups[0]")]
    [InlineData("'groups':[{'travel':0}]", "groups")]
    [InlineData("'groups':[{'share':0}]", "groups")]
    [InlineData("'groups':[{'share':-1}]", "groups[0].share")]
    [InlineData("'groups':[{},{'travel':5}]", "groups[1].travel")]
    [InlineData("'groups':[{'leastScale':2}]", "groups[0].leastScale")]
    [InlineData("'groups':[{'urgency':{'min':0.5,'max':0.4}}]", "groups[0].urgency.max")]
    [InlineData("'groups':[{'urgency':{'min':0.5,'median':0.4}}]", "groups[0].urgency")]
    [InlineData("'groups':[{'urgency':{'sigma':1}}]", "groups[0].urgency.median")]
    [InlineData("'groups':[{'urgency':{'values':[]}}]", "groups[0].urgency.values")]
    [InlineData("'groups':[{'urgency':{'values':[1,10]}}]", "groups[0].urgency.values[1]")]
    public void An_impossible_population_is_refused_by_name(string fields, string field) =>
        Assert.Equal(field, Scenario.Of(Scheme(), People(fields), days: 10, seed: 1).Refusal?.Field);

    [Fact]
    public void A_city_past_the_limit_is_refused() => Assert.Equal(
        RefusalCode.TooLarge, Scenario.Of(null, People("'commuters':1000000,'joining':0.5"), days: 10, seed: 1).Refusal?.Code);

    [Fact]
    public void A_city_has_five_travellers_for_each_place_unless_told_otherwise() =>
        Assert.Equal(300, Scenario.Of(Scheme(), People("'groups':[{'travel':0.5}]"), days: 10, seed: 1).Value.Commuters);

    [Fact]
    public void Each_hours_travellers_follow_its_count_or_else_its_mean()
    {
        var scenario = Scenario.Of(null, People(), days: 2, seed: 1, Traffic).Value;
        var city = new City(scenario);

        Assert.Equal([150, 400, 400, 400], scenario.Rules.Auctions.Select(auction => auction.Capacity));
        foreach (var counts in new int[][] { [1000, 2000, 3000, 4000], [500, 2000, 1000, 0] })
        {
            Assert.All(city.PlayDay().Auctions.Zip(counts), each => Assert.InRange(each.First.Bidders, 0.88 * each.Second, 1.12 * each.Second));
        }
    }

    [Fact]
    public void Too_few_commuters_for_the_busiest_day_are_refused() =>
        Assert.Contains("Give 10,000", Scenario.Of(null, People("'commuters':9999"), days: 2, seed: 1, Traffic).Refusal?.Message);

    [Fact]
    public void Auctions_that_cover_the_same_hour_share_its_count()
    {
        var scheme = Scheme(auctions: "{'id':'a','capacity':9,'from':'06:30','to':'08:00'},{'id':'b','capacity':9,'from':'07:00','to':'08:00'}");

        Assert.Equal([500 + 1000, 1000], Scenario.Of(scheme, People(), days: 2, seed: 1, Traffic).Value.Demand[0]);
    }

    [Fact]
    public void An_auction_outside_the_counted_hours_is_refused() => Assert.Equal(
        "auctions[0]", Scenario.Of(Scheme(auctions: "{'id':'pm','capacity':9,'from':'17:00'}"), People(), 2, seed: 1, Traffic).Refusal?.Field);
}
