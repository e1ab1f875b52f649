namespace KarmaLane.Service.Tests.Ledger.Bidding;

public class PlanTests : OnSharedNode
{
    private const string Plan = """{"mon":{"auction":"am7","urgency":0.8},"wed":{"auction":"am8","urgency":0.2}}""";

    [Fact]
    public async Task A_plan_bids_on_its_weekdays_unless_a_bid_withdrawal_or_pause_overrides_it()
    {
        var scheme = await Node.NewScheme(commuters: 5);
        for (var i = 1; i <= 5; i++) Assert.Equal(Plan, (await scheme.App.Put($"/commuters/c{i}/plan", Plan).Ok()).Text);
        await scheme.App.Put($"/days/{Monday}/bids/c2", new { auction = "am8", amount = 1 }).Ok();
        await scheme.App.Delete($"/days/{Monday}/bids/c3").Ok();
        await scheme.App.Put("/commuters/c4/pauses", new { items = new[] { new { from = Monday, to = Tuesday } } }).Ok();
        await scheme.App.Delete("/commuters/c5/plan").Ok();

        Assert.Equal(["c1 am7 20.000000", "c2 am8 1.000000"], await Bids());
        Assert.Empty(await Bids());
        Assert.Equal(["c1 am8 5.000000", "c2 am8 5.000000", "c3 am8 5.000000", "c4 am8 5.000000"], await Bids());

        async Task<IEnumerable<string>> Bids() => (await scheme.Operator.Get($"/days/{(await scheme.Play())["date"]}/results").Ok()).Items
            .Select(result => $"{result["commuter"]} {result["auction"]} {result["bid"]}");
    }

    [Theory]
    [InlineData("""{"mon":{"auction":"pm5","urgency":1}}""", "mon.auction")]
    [InlineData("""{"mon":{"auction":"am7","urgency":3}}""", "mon.urgency")]
    [InlineData("""{"mon":{"auction":"am7"}}""", "mon.urgency")]
    [InlineData("""{"someday":{"auction":"am7","urgency":1}}""", "someday")]
    public async Task A_bad_plan_leaves_the_old_one(string plan, string named)
    {
        var scheme = await Node.NewScheme(commuters: 1);
        await scheme.App.Put("/commuters/c1/plan", Plan).Ok();

        await scheme.App.Put("/commuters/c1/plan", plan).Refused(400, "invalid_request", named);

        Assert.Equal(Plan, (await scheme.App.Get("/commuters/c1/plan").Ok()).Text);
    }

    [Fact]
    public async Task A_plan_for_an_auction_that_has_been_removed_rests()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        await scheme.App.Put("/commuters/c1/plan", new { tue = new { auction = "am8", urgency = 1 } }).Ok();
        await scheme.Operator.Put("", TestNode.Rules("""{"auctions":[{"id":"am7","capacity":2}]}""")).Ok();
        await scheme.Play();

        Assert.Equal("0", (await scheme.Play())["recipients"]);
    }

    [Fact]
    public async Task No_plan_outlives_a_leaving_that_it_races()
    {
        var scheme = await Node.NewScheme(commuters: 30);

        foreach (var path in Enumerable.Range(1, 30).Select(number => $"/commuters/c{number}"))
        {
            var leaving = scheme.Operator.Delete(path).Ok();
            while (!leaving.IsCompleted) await Task.WhenAll(scheme.App.Put($"{path}/plan", Plan), scheme.App.Put($"{path}/plan", Plan));
            await leaving;
        }

        Assert.Equal(0L, await Node.Sql($"SELECT count(*) FROM service.plans WHERE scheme_id = {scheme.NumberInSql}"));
    }

    [Fact]
    public async Task No_plan_changes_between_the_cutoff_and_the_settlement()
    {
        var scheme = await Node.NewScheme(commuters: 1);

        // A settlement that keeps failing holds the day sealed.
        await Node.Sql($"""
            ALTER TABLE service.self_checks ADD CONSTRAINT {scheme.Id} CHECK (scheme_id <> {await Node.Sql($"SELECT {scheme.NumberInSql}")})
            """);
        await scheme.Operator.Post($"/days/{Monday}/close");

        await scheme.App.Put("/commuters/c1/plan", Plan).Refused(503, "unavailable", "settling");
        await scheme.Import("id,auction,urgency\nc1,am7,1").Refused(503, "unavailable", "settling");
        await Node.Sql($"ALTER TABLE service.self_checks DROP CONSTRAINT {scheme.Id}");
        Assert.Equal("0", (await scheme.Public.Until($"/days/{Monday}", day => day["status"] == "settled"))["recipients"]);
    }
}
