using System.Text.Json;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Json;
using KarmaLane.Core.Schemes;
using KarmaLane.Lab.Cities;

namespace KarmaLane.Service.Tests.Ledger.Days;

public class LabAgreementTests : OnSharedNode
{
    [Theory]
    [InlineData("""{"strategy":"pacing"}""")]
    [InlineData("""{"strategy":"adaptive"}""")]
    [InlineData("""{"redistribution":{"to":"nobody","seasonDays":10}}""")]
    public async Task The_same_city_ends_with_the_same_balances_in_the_lab_and_through_the_API(string changes)
    {
        const int Commuters = 30;
        const int Days = 25;
        var scenario = Scenario.Of(TestNode.Rules(changes).Deserialize<SchemeDraft>(KarmaJson.Options), new Population { Commuters = Commuters }, Days, seed: 5).Value;
        var (scheme, city) = (await Node.NewScheme(Commuters, changes), new City(scenario));

        // Trips do not depend on outcomes, so a twin tells them before the live day reveals the seed of its lot.
        var twin = new City(scenario);
        for (var day = 0; day < Days; day++)
        {
            var items = twin.PlayDay().Trips.ToArray()
                .Select(trip => new { commuter = $"c{trip.Account}", auction = scenario.Rules.Auctions[trip.Auction].Id, urgency = trip.Urgency!.Value.Value });
            await scheme.App.Post($"/days/{await scheme.OpenDay()}/bids", new { items }).Ok();
            city.PlayDay(Seed.FromHex((await scheme.Play())["seed"]!));
        }

        var balances = await scheme.Balances();
        Assert.Equal(Enumerable.Range(1, Commuters).Select(account => city.BalanceOf(account).Micro / 1e6m), balances);
        Assert.True(balances.Distinct().Count() > 5);
    }
}
