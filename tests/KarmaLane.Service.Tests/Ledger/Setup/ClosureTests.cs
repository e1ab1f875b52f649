using Npgsql;

namespace KarmaLane.Service.Tests.Ledger.Setup;

public class ClosureTests : OnSharedNode
{
    private const string Wednesday = "2027-03-03";

    [Fact]
    public async Task A_closure_shuts_its_lanes_over_its_dates_and_says_why()
    {
        var scheme = await Node.NewScheme(commuters: 2, TestNode.ThereAndBack);
        var roadworks = new { from = Monday, to = Tuesday, auctions = new[] { "am8", "pm5" }, reason = "Roadworks" };

        var closure = await scheme.Operator.Post("/closures", roadworks).Ok();
        var again = await scheme.Operator.Post("/closures", roadworks).Ok();

        Assert.Equal(closure.Text, again.Text);
        Assert.Equal(closure.Text, (await scheme.Public.Get("/closures").Ok()).Items.Single().ToJsonString());
        var advice = await scheme.App.Get("/commuters/c1/recommendation?auction=am8&urgency=1").Ok();
        Assert.Equal(("Roadworks", "0"), (advice["closed"], advice["winChance"]));
        Assert.Null((await scheme.App.Get("/commuters/c1/recommendation?auction=am7&urgency=1").Ok())["closed"]);
        List<string> places = [];
        for (var round = 0; round < 6; round++) places.Add(Places(await scheme.Play()));
        Assert.Equal(["2 0", "0", "2 0", "0", "2 1", "1"], places);
        Assert.Empty((await scheme.Public.Get("/closures").Ok()).Items);
        await scheme.Operator.Delete($"/closures/{closure["id"]}").Refused(409, "conflict", "ended on");
        await scheme.Audit();
    }

    [Fact]
    public async Task The_last_change_holds_and_lifting_it_uncovers_the_one_before()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        await SetPlaces(Monday, 7);
        await SetPlaces(Wednesday, 7);
        var closure = await scheme.Operator.Post("/closures", new { from = Monday, to = Wednesday, reason = "Snow" }).Ok();
        await SetPlaces(Tuesday, 5);

        List<string> places = [Places(await scheme.Play()), Places(await scheme.Play())];
        await scheme.Operator.Delete($"/closures/{closure["id"]}").Ok();
        await scheme.Operator.Delete($"/closures/{closure["id"]}").Ok();
        places.Add(Places(await scheme.Play()));

        Assert.Equal(["0 0", "5 0", "7 1"], places);
        await scheme.Operator.Delete("/closures/1").Refused(404, "not_found");
        await scheme.Audit();

        Task SetPlaces(string date, int capacity) =>
            scheme.Operator.Put($"/days/{date}/auctions/am7/capacity", new { capacity, reason = "A trial" }).Ok();
    }

    [Fact]
    public async Task A_closure_holds_and_verifies_when_the_open_day_moves_past_it_and_back()
    {
        var scheme = await Node.NewScheme();
        await scheme.Operator.Post("/closures", new { from = Monday, to = Monday, reason = "Snow" }).Ok();
        await scheme.Operator.Put("", TestNode.Rules(new { holidays = new[] { Monday } })).Ok();
        await scheme.Operator.Post("/closures", new { from = Wednesday, to = Wednesday, reason = "Works" }).Ok();
        await scheme.Operator.Put("", TestNode.Rules(new { holidays = Array.Empty<string>() })).Ok();

        Assert.Equal("0 0", Places(await scheme.Play()));
        await scheme.Audit();
    }

    [Fact]
    public async Task An_evening_lane_can_still_be_closed_once_the_morning_has_settled()
    {
        var scheme = await Node.NewScheme(commuters: 1, TestNode.ThereAndBack);
        await scheme.Play();
        var closed = new { capacity = 0, reason = "A crash" };

        await scheme.Operator.Put($"/days/{Monday}/auctions/am7/capacity", closed).Refused(409, "day_closed", "Round am");
        Assert.Equal("pm", (await scheme.Operator.Put($"/days/{Monday}/auctions/pm5/capacity", closed).Ok())["round"]);

        Assert.Equal("0", Places(await scheme.Play()));
        await scheme.Audit();
    }

    [Theory]
    [InlineData("""{"from":"2027-03-09","to":"2027-03-08","reason":"Works"}""", "to")]
    [InlineData("""{"from":"2027-02-22","to":"2027-02-26","reason":"Works"}""", "to")]
    [InlineData("""{"from":"2027-03-01","to":"2027-03-08","reason":"Works"}""", "from")]
    [InlineData("""{"from":"2027-03-08","to":"2027-03-08","reason":" "}""", "reason")]
    [InlineData("""{"from":"2027-03-08","to":"2027-03-08","reason":"Works","capacity":-1}""", "capacity")]
    [InlineData("""{"from":"2027-03-08","to":"2027-03-08","reason":"Works","auctions":[]}""", "auctions")]
    [InlineData("""{"from":"2027-03-08","to":"2027-03-08","reason":"Works","auctions":["am7","am9"]}""", "auctions[1]")]
    public async Task A_bad_closure_is_refused_by_its_field(string closure, string field)
    {
        var scheme = await Node.NewScheme();
        await scheme.Play();

        Assert.Equal(field, (await scheme.Operator.Post("/closures", closure).Refused(400, "invalid_request"))["field"]);
        Assert.Empty((await scheme.Public.Get("/closures").Ok()).Items);
    }

    [Theory]
    [InlineData(true), InlineData(false)]
    public async Task Shutting_a_lane_refunds_once_and_ends_its_permits(bool refundedFirst)
    {
        var scheme = await Node.NewScheme();
        await scheme.Import("id,plate\nc1,AB-1\nc2,AB-2").Ok();
        await scheme.Play(("c1", "am8", 30), ("c2", "am8", 20));
        var lane = $"/days/{Monday}/auctions/am8";
        if (refundedFirst) await scheme.Operator.Post($"{lane}/refund", new { reason = "A fault" }).Ok();
        Assert.Equal("true", (await scheme.Operator.Get($"{lane}/access?plate=AB1").Ok())["allowed"]);

        for (var time = 0; time < 2; time++)
        {
            var refund = await scheme.Operator.Post($"{lane}/refund", new { reason = "A crash", closeLane = true }).Ok();
            Assert.Equal(("1", "20.000000"), (refund["refunded"], refund["total"]));
        }

        Assert.Equal([110m, 110m], await scheme.Balances());
        Assert.Equal("false", (await scheme.Operator.Get($"{lane}/access?plate=AB1").Ok())["allowed"]);
        Assert.DoesNotContain("AB-1", (await scheme.Operator.Get($"{lane}/permits").Ok()).Text);
        Assert.Equal("A crash", (await scheme.App.Get($"/days/{Monday}/results/c1").Ok())["laneClosed"]);
        Assert.Equal(1, (await scheme.Audit()).Refunds);
    }

    [Theory]
    [InlineData(true), InlineData(false)]
    public async Task The_database_refuses_a_settlement_by_a_node_that_knows_no_closures_or_trips(bool closure)
    {
        var scheme = await Node.NewScheme(commuters: 1);
        if (closure) await scheme.Operator.Post("/closures", new { from = Monday, to = Tuesday, reason = "Snow" }).Ok();
        else await scheme.App.Put($"/commuters/c1/trips/{Monday}", new { skip = true }).Ok();

        var refusal = await Assert.ThrowsAsync<PostgresException>(() => Node.Sql($"""
            INSERT INTO ledger.entries (scheme_id, position, kind, day, at, body, salt_key, note, subtrees)
            SELECT scheme_id, max(position) + 1, 'settlement', '{Monday}', now(), '', '', '', ''
            FROM ledger.entries WHERE scheme_id = {scheme.NumberInSql} GROUP BY scheme_id
            """));

        Assert.Contains("by a node that knows them", refusal.MessageText);
    }

    private static string Places(Reply day) =>
        string.Join(' ', day.Json["auctions"]!.AsArray().Select(each => each!["capacity"]));
}
