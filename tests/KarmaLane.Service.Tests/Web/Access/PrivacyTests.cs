namespace KarmaLane.Service.Tests.Web.Access;

/// <summary>What docs/privacy.md admits that an operator can learn.</summary>
public class PrivacyTests(CityNode node) : IClassFixture<CityNode>
{
    [Fact]
    public async Task An_operator_can_read_an_open_bid_on_record_and_work_out_its_urgency_afterwards()
    {
        const string Bid = "/days/2027-03-01/bids/c1";
        var scheme = await node.NewScheme(commuters: 1);
        var placed = await scheme.App.Put(Bid, new { auction = "am7", urgency = 0.7 }).Ok();
        await scheme.Operator.Get(Bid).Refused(403, "forbidden");

        var key = await new Api(node.Url, scheme.Operator.Token)
            .Post("/v1/keys", new { role = "commuter", scheme = scheme.Id, commuter = "c1" }).Ok();
        Assert.Equal(placed["amount"], (await (scheme.Public with { Token = key["token"] }).Get(Bid).Ok())["amount"]);
        var maker = await node.Sql($"SELECT author FROM service.actions WHERE description LIKE '%{key["id"]}%'");
        Assert.Equal("Test operator", maker);

        var multiplier = (double)(await scheme.Operator.Get("/commuters/c1").Ok()).Json["multiplier"]!;
        await scheme.Play();
        var bid = TestScheme.Amount((await scheme.Operator.Get("/days/2027-03-01/results/c1").Ok())["bid"]);
        var timeSaving = (double)(await scheme.Public.Get().Ok()).Json["auctions"]![0]!["timeSaving"]!;
        Assert.Equal(0.7, (double)bid * multiplier / timeSaving, precision: 4);
    }
}
