using CsCheck;
using KarmaLane.Core;
using KarmaLane.Lab.Cities;
using static KarmaLane.Lab.Tests.Given;

namespace KarmaLane.Lab.Tests.Cities;

public class CityTests
{
    [Theory]
    [InlineData("{'to':'bidders'}", false)]
    [InlineData("{'to':'everyone','ceiling':null}", false)]
    [InlineData("{'to':'nobody','seasonDays':7}", false)]
    [InlineData("{'to':'bidders'}", true)]
    public void Karma_is_conserved_while_people_join_and_leave(string redistribution, bool sharesOnlyHalf)
    {
        var people = People("'joining':0.02,'leaving':0.02,'adaptive':0.5,'groups':[{'travel':0.7},{'travel':0,'bidsZero':true}]");
        var scenario = Scenario.Of(Scheme($"'redistribution':{redistribution}"), people, days: 40, seed: 1).Value;
        var city = new City(scenario) { SharesOnlyHalf = sharesOnlyHalf };
        var accounts = Enumerable.Range(1, scenario.Accounts).ToList();
        while (city.DaysPlayed < scenario.Days)
        {
            city.PlayDay();

            Assert.Equal(100_000_000L * accounts.Count(city.IsEnrolled), accounts.Sum(account => city.BalanceOf(account).Micro) + city.Pool.Micro);
        }

        Assert.InRange(accounts.Count(city.IsEnrolled), 0.85 * scenario.Commuters, 1.15 * scenario.Commuters);
        Assert.InRange(accounts.Take(scenario.Commuters).Count(city.IsEnrolled), 0.35 * scenario.Commuters, 0.55 * scenario.Commuters);
    }

    [Fact]
    public void A_season_ends_with_every_balance_at_the_endowment()
    {
        var scenario = Scenario.Of(Scheme("'redistribution':{'to':'nobody','seasonDays':2}"), People(), days: 2, seed: 1).Value;
        var city = new City(scenario);

        city.PlayDay();
        Assert.True(city.Pool > Karma.Zero);
        city.PlayDay();
        Assert.All(Enumerable.Range(1, scenario.Accounts), account => Assert.Equal(Karma.FromWhole(100), city.BalanceOf(account)));
    }

    [Fact]
    public void Partial_redistribution_shares_back_half_of_each_days_payments()
    {
        var city = new City(Scenario.Of(Scheme(), People(), days: 3, seed: 1).Value) { SharesOnlyHalf = true };
        while (city.DaysPlayed < 3)
        {
            var payout = city.PlayDay().Payout;

            Assert.Equal(payout.Paid.ToDouble() / 2, (payout.Dividend * payout.Recipients).ToDouble(), tolerance: 0.001);
        }
    }

    [Fact]
    public void A_day_under_K_allocates_nothing_for_each_commuter()
    {
        var city = new City(Scenario.Of(null, People("'commuters':100000"), days: 4, seed: 1).Value);
        for (var day = 0; day < 3; day++) city.PlayDay();

        var before = GC.GetAllocatedBytesForCurrentThread();
        city.PlayDay();

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 50_000);
    }

    [Fact]
    public void Weights_are_met_exactly() => Gen.Int[0, 9].Array[1, 8].Where(weights => weights.Sum() > 0).Holds(weights =>
    {
        var (picker, points) = (new Weights([.. weights.Select(weight => (double)weight)]), weights.Sum() * weights.Length);

        var picks = Enumerable.Range(0, points).Select(point => picker.At((point + 0.5) / points)).ToList();

        Assert.Equal(weights.Select(weight => weight * weights.Length), weights.Select((_, index) => picks.Count(pick => pick == index)));
    });
}
