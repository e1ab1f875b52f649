namespace KarmaLane.Service.Tests.Ledger.Bidding;

/// <summary>With 100 karma, an urgency of 0.4 bids 10, and one of 0.8 bids 20.</summary>
public class TripTests : OnSharedNode
{
    private static readonly object Skip = new { skip = true };

    [Fact]
    public async Task A_bid_outranks_a_dated_trip_which_outranks_a_pause_and_the_plan()
    {
        var scheme = await Node.NewScheme();
        await scheme.Import("id,auction,urgency\n" + string.Concat(Enumerable.Range(1, 7).Select(i => $"c{i},am7,0.4\n"))).Ok();
        foreach (var id in (string[])["c2", "c4", "c5", "c6", "c7"]) await Put(scheme, id, Monday, Trip("am8")).Ok();
        await Put(scheme, "c3", Monday, Skip).Ok();
        await scheme.App.Put("/commuters/c4/pauses", new { items = new[] { new { from = Monday, to = Tuesday } } }).Ok();
        await scheme.App.Put($"/days/{Monday}/bids/c5", new { auction = "am7", amount = 1 }).Ok();
        await scheme.App.Delete($"/days/{Monday}/bids/c6").Ok();
        await scheme.App.Delete($"/commuters/c7/trips/{Monday}").Ok();

        await scheme.Play();

        Assert.Equal(["c1 am7 10", "c2 am8 20", "c4 am8 20", "c5 am7 1", "c7 am7 10"], await Bids(scheme, Monday));
        await scheme.Public.Until("/audit/self-check", check => check["passed"] == "true");
        Assert.Equal(0L, await Node.Sql($"SELECT count(*) FROM service.trips WHERE scheme_id = {scheme.NumberInSql}"));
    }

    [Fact]
    public async Task Each_round_has_its_own_plan_and_its_own_dated_trips()
    {
        var scheme = await Node.NewScheme(commuters: 2, TestNode.ThereAndBack);
        foreach (var id in (string[])["c1", "c2"])
        {
            await scheme.App.Put($"/commuters/{id}/plan", new { mon = Trip("am7", 0.4) }).Ok();
            await scheme.App.Put($"/commuters/{id}/plan", new { mon = Trip("pm5", 0.4) }).Ok();
        }

        await Put(scheme, "c1", Monday, Skip).Ok();
        Assert.Equal("pm", (await Put(scheme, "c2", Monday, Trip("pm5")).Ok())["round"]);
        await scheme.Play();
        await scheme.Play();

        Assert.Equal(["c2 am7 10"], await Bids(scheme, $"{Monday}/results?round=am"));
        Assert.Equal(["c1 pm5 10", "c2 pm5 20"], await Bids(scheme, $"{Monday}/results?round=pm"));
        await scheme.App.Delete("/commuters/c1/plan").Ok();
        Assert.Equal("{}", (await scheme.App.Get("/commuters/c1/plan").Ok()).Text);
        Assert.Contains("pm5", (await scheme.App.Get("/commuters/c1/plan?round=pm").Ok()).Text);
        await scheme.App.Put("/commuters/c1/plan?round=am", new { tue = Trip("pm5") })
            .Refused(400, "invalid_request", "tue.auction");
    }

    [Fact]
    public async Task A_roster_replaces_only_the_rounds_that_it_gives()
    {
        var scheme = await Node.NewScheme(changes: TestNode.ThereAndBack);
        await scheme.Import("id,am auction,am urgency,pm auction,pm urgency\nc1,am7,0.4,pm5,0.8").Ok();

        var report = await scheme.Import("id,auction,urgency\nc1,am8,0.2").Ok();

        Assert.Equal("1", report["updated"]);
        Assert.Equal("""{"auction":"am8","urgency":0.2}""", await Friday("am"));
        Assert.Equal("""{"auction":"pm5","urgency":0.8}""", await Friday("pm"));

        async Task<string> Friday(string round) =>
            (await scheme.App.Get($"/commuters/c1/plan?round={round}").Ok()).Json["fri"]!.ToJsonString();
    }

    [Fact]
    public async Task Plans_trips_and_skips_follow_a_scheme_that_gains_rounds()
    {
        var auctions = "am7 am8 pm5".Split(' ').Select(id => new { id, capacity = 2 });
        var scheme = await Node.NewScheme(changes: new { auctions });
        await scheme.Import("id,auction,urgency\nc1,pm5,0.4\nc2,pm5,0.4\nc3,am7,0.4").Ok();
        await Put(scheme, "c2", Tuesday, Skip).Ok();
        await Put(scheme, "c3", Tuesday, Trip("pm5")).Ok();
        await scheme.App.Delete($"/days/{Monday}/bids/c2").Ok();

        var changed = await scheme.Operator.Put("", TestNode.Rules(TestNode.ThereAndBack)).Ok();
        var skips = await scheme.App.Get("/commuters/c2/trips").Ok();
        for (var round = 0; round < 3; round++) await scheme.Play();

        Assert.DoesNotContain("lapse", changed.Text);
        Assert.Equal(["am true", "pm true"], skips.Items.Select(trip => $"{trip["round"]} {trip["skip"]}"));
        Assert.Equal(["c3 am7 10"], await Bids(scheme, $"{Tuesday}/results?round=am"));
        Assert.Equal(["c1 pm5 10", "c3 pm5 20"], await Bids(scheme, $"{Tuesday}/results?round=pm"));
    }

    [Theory]
    [InlineData("2027-02-26", """{"skip":true}""", "date", "in the past")]
    [InlineData("2028-03-02", """{"skip":true}""", "date", "within a year")]
    [InlineData("2027-03-06", """{"skip":true}""", "date", "not a service day")]
    [InlineData("2027-03-02?round=noon", """{"skip":true}""", "round", "one of am, pm")]
    [InlineData("2027-03-02?round=am", """{"auction":"pm5","urgency":1}""", "auction", "not in round am")]
    [InlineData("2027-03-02", """{"auction":"am9","urgency":1}""", "auction", "one of am7")]
    [InlineData("2027-03-02", """{"auction":"am7"}""", "urgency", "is required")]
    [InlineData("2027-03-02", """{"auction":"am7","skip":true}""", "skip", "cannot go with")]
    [InlineData("2027-03-02", "{}", "auction", "is required")]
    public async Task A_bad_trip_is_refused_by_its_field(string date, string trip, string field, string cause)
    {
        var scheme = await Node.NewScheme(commuters: 1, TestNode.ThereAndBack);

        var refusal = await Put(scheme, "c1", date, trip).Refused(400, "invalid_request", cause);

        Assert.Equal(field, refusal["field"]);
        Assert.Empty((await scheme.App.Get("/commuters/c1/trips").Ok()).Items);
    }

    [Fact]
    public async Task A_trip_cannot_be_set_for_a_round_that_has_settled_and_leaves_with_its_owner()
    {
        var scheme = await Node.NewScheme(commuters: 1, TestNode.ThereAndBack);
        await scheme.Play();

        await Put(scheme, "c1", Monday, Trip("am7")).Refused(409, "day_closed", "Round am");
        await Put(scheme, "c1", "2028-03-01", Trip("am7")).Ok();
        Assert.Equal("0.8", (await scheme.App.Get("/commuters/c1/trips/2028-03-01").Ok())["urgency"]);
        await scheme.Operator.Delete("/commuters/c1").Ok();

        Assert.Equal(0L, await Node.Sql($"SELECT count(*) FROM service.trips WHERE scheme_id = {scheme.NumberInSql}"));
    }

    private static object Trip(string auction, double urgency = 0.8) => new { auction, urgency };

    private static Task<Reply> Put(TestScheme scheme, string commuter, string date, object trip) =>
        scheme.App.Put($"/commuters/{commuter}/trips/{date}", trip);

    private static async Task<IEnumerable<string>> Bids(TestScheme scheme, string day) =>
        from result in (await scheme.App.Get(day.Contains('/') ? $"/days/{day}" : $"/days/{day}/results").Ok()).Items
        select $"{result["commuter"]} {result["auction"]} {TestScheme.Amount(result["bid"]):0.##}";
}
