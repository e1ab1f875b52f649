namespace KarmaLane.Service.Tests.Grains.Commuters;

public class BiddingTests : OnSharedNode
{
    [Fact]
    public async Task A_first_recommendation_is_the_urgency_over_the_first_multiplier()
    {
        var scheme = await Node.NewScheme(commuters: 1);

        var advice = await scheme.App.Get("/commuters/c1/recommendation?auction=am7&urgency=0.8").Ok();

        Assert.Equal((Monday, "20.000000", "100.000000", "0.04", null), (advice["day"], advice["bid"], advice["balance"], advice["multiplier"], advice["winChance"]));
        Assert.StartsWith("Bid 20 karma.", advice["explanation"]);
        await scheme.App.Get($"/days/{Monday}/bids/c1").Refused(404, "not_found");
    }

    [Fact]
    public async Task Advice_follows_each_settlement_refund_and_adjustment_at_once()
    {
        var scheme = await Node.NewScheme(commuters: 2);
        Assert.Equal((100, 0.04), await State());

        await scheme.Play(("c1", "am8", 30), ("c2", "am8", 20));
        Assert.Equal((90, 0.042), await State());

        await scheme.Operator.Post($"/days/{Monday}/auctions/am8/refund", new { reason = "A crash" }).Ok();
        Assert.Equal((110, 0.038), await State());

        await scheme.Adjust("c1", -60).Ok();
        Assert.Equal((50, 0.05), await State());

        async Task<(decimal, double)> State()
        {
            var advice = await scheme.App.Get("/commuters/c1/recommendation?auction=am8&urgency=1").Ok();
            return (TestScheme.Amount(advice["balance"]), Math.Round((double)advice.Json["multiplier"]!, 12));
        }
    }

    [Fact]
    public async Task The_chance_is_the_share_of_the_last_twenty_days_on_which_the_bid_would_have_won()
    {
        var scheme = await Node.NewScheme(commuters: 3);
        for (var day = 0; day < 22; day++)
        {
            var bid = day < 7 ? 9 : 1;
            await scheme.Play(("c1", "am8", bid + (day % 2)), ("c2", "am8", bid + 1 - (day % 2)));
        }

        var advice = await scheme.App.Get("/commuters/c3/recommendation?auction=am8&urgency=0.2").Ok();

        Assert.Equal(("5.000000", "0.75"), (advice["bid"], advice["winChance"]));
        Assert.Contains("won on 15 of the last 20 days", advice["explanation"]);
    }

    [Fact]
    public async Task A_commuter_holds_one_bid_a_day_and_may_replace_or_withdraw_it()
    {
        var scheme = await Node.NewScheme(commuters: 2);
        await scheme.App.Put($"/days/{Monday}/bids/c1", new { auction = "am7", amount = "12.5" }).Ok();
        await scheme.App.Put($"/days/{Monday}/bids/c1", new { auction = "am8", urgency = 0.4 }).Ok();
        await scheme.App.Put($"/days/{Monday}/bids/c2", new { auction = "am8", amount = 100 }).Ok();
        await scheme.App.Delete($"/days/{Monday}/bids/c2").Ok();

        Assert.Equal($$"""{"day":"{{Monday}}","auction":"am8","amount":"10.000000"}""", (await scheme.App.Get($"/days/{Monday}/bids/c1").Ok()).Text);
        Assert.Equal([0, 1], (await scheme.Play()).Json["auctions"]!.AsArray().Select(auction => (int)auction!["bidders"]!));
    }

    [Fact]
    public async Task A_bid_counts_as_at_most_the_balance_at_the_cutoff()
    {
        var scheme = await Node.NewScheme(commuters: 2);
        await scheme.App.Put($"/days/{Monday}/bids/c1", new { auction = "am8", amount = 90 }).Ok();
        await scheme.Adjust("c1", -70).Ok();

        await scheme.Play(("c2", "am8", 50));

        var result = await scheme.App.Get($"/days/{Monday}/results/c1").Ok();
        Assert.Equal(("30.000000", "false"), (result["bid"], result["won"]));
        await scheme.Audit();
    }

    [Fact]
    public async Task A_batch_answers_in_order_and_one_bad_bid_spoils_no_other()
    {
        var scheme = await Node.NewScheme(commuters: 3);

        var answer = await scheme.App.Post($"/days/{Monday}/bids", """
            {"items": [
              {"commuter": "c1", "auction": "am7", "amount": 5}, {"commuter": "c2", "auction": "am7", "amount": 101},
              {"commuter": "nobody", "auction": "am7", "amount": 1}, {"commuter": "c3", "auction": "pm5", "amount": 1},
              {"commuter": "c3", "auction": "am7", "urgency": 2}, {"commuter": "c3", "auction": "am7", "amount": "0.0000001"},
              {"commuter": "c3", "auction": "am7", "amount": "\ud800"}, {"commuter": "c1", "auction": "am8", "urgency": 1}]}
            """).Ok();

        Assert.Equal(
            ["5.000000", "insufficient_karma", "not_found", "invalid_request", "invalid_request", "invalid_request", "invalid_request", "25.000000"],
            answer.Items.Select(item => $"{item["amount"] ?? item["code"]}"));
        Assert.Equal("am8", (await scheme.App.Get($"/days/{Monday}/bids/c1").Ok())["auction"]);
    }

    [Fact]
    public async Task A_batch_past_the_limit_is_refused_whole()
    {
        var scheme = await Node.NewScheme(commuters: 1);

        await scheme.App.Post($"/days/{Monday}/bids", new { items = Enumerable.Repeat(new { commuter = "c1", auction = "am7", amount = 1 }, 10_001) })
            .Refused(413, "too_large", "10000");
        await scheme.App.Get($"/days/{Monday}/bids/c1").Refused(404, "not_found");
    }

    [Theory]
    [InlineData("007")]
    [InlineData("Zoë O'Neil <b>")]
    [InlineData("a%2Fb?c#d+e")]
    [InlineData("x'; DROP TABLE ledger.postings; --")]
    [InlineData("import")]
    public async Task Any_text_without_a_slash_can_be_an_id(string id)
    {
        var (scheme, path) = (await Node.NewScheme(), Uri.EscapeDataString(id));
        await scheme.Operator.Put($"/commuters/{path}", new { }).Ok();
        var own = await scheme.As("commuter", id);

        await own.Put($"/days/{Monday}/bids/{path}", new { auction = "am7", amount = 1 }).Ok();
        await scheme.Play();

        Assert.Equal(id, (await own.Get($"/days/{Monday}/results/{path}").Ok())["commuter"]);
    }
}
