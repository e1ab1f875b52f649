namespace KarmaLane.Service.Tests.Ledger.Books;

public class CorrectionTests : OnSharedNode
{
    private static readonly object Reason = new { reason = "A crash blocked the lane" };

    [Fact]
    public async Task A_closed_lane_has_no_winner_and_no_price_for_that_day_alone()
    {
        var scheme = await Node.NewScheme(commuters: 2);
        var ahead = await scheme.Operator.Put($"/days/{Tuesday}/auctions/am8/capacity", new { capacity = 0, reason = "Roadworks" }).Ok();
        Assert.Equal(0, (int)ahead.Json["auctions"]![1]!["capacity"]!);

        List<string> prices = [];
        for (var day = 0; day < 3; day++) prices.Add($"{(await scheme.Play(("c1", "am8", 3), ("c2", "am8", 2))).Json["auctions"]![1]!["price"]}");

        Assert.Equal(["2.000000", "", "2.000000"], prices);
        await scheme.Operator.Put($"/days/{Monday}/auctions/am8/capacity", new { capacity = 5, reason = "Too late" }).Refused(409, "day_closed");
        Assert.Contains((await scheme.Operator.Get("/actions").Ok()).Items, action => $"{action["author"]}: {action["reason"]}" == "Test operator: Roadworks");
    }

    [Fact]
    public async Task A_refund_repays_the_winners_who_are_still_enrolled_once_and_later_payments_refill_the_pool()
    {
        var scheme = await Node.NewScheme(commuters: 3);
        await scheme.Operator.Post($"/days/{Monday}/auctions/am7/refund", Reason).Refused(409, "conflict");
        await scheme.Play(("c1", "am7", 30), ("c2", "am7", 20), ("c3", "am7", 12));
        await scheme.Operator.Delete("/commuters/c2").Ok();

        var answers = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => scheme.Operator.Post($"/days/{Monday}/auctions/am7/refund", Reason).Ok()));

        Assert.All(answers, answer => Assert.Equal("""{"refunded":1,"total":"12.000000"}""", answer.Text));
        Assert.Equal([108m, 108m], await scheme.Balances());
        var next = await scheme.Play(("c1", "am8", 11), ("c3", "am8", 10));
        Assert.Equal(("0.000000", "-6.000000"), (next["dividend"], next["pool"]));
        Assert.Equal(1, (await scheme.Audit()).Refunds);
    }

    [Fact]
    public async Task An_adjustment_moves_karma_once_for_each_key()
    {
        var scheme = await Node.NewScheme(commuters: 2);

        var answers = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => scheme.Adjust("c1", 7.5m, "case-1").Ok()));

        Assert.All(answers, answer => Assert.Equal("107.500000", answer["balance"]));
        await scheme.Adjust("c1", 8, "case-1").Refused(422, "idempotency_conflict");
        await scheme.Adjust("c2", 7.5m, "case-1").Refused(422, "idempotency_conflict");
        await scheme.Adjust("c2", -100.5m).Refused(422, "insufficient_karma");
        await scheme.Operator.Post("/commuters/c2/adjustments", new { amount = 1, reason = "No key" }).Refused(400, "invalid_request", "Idempotency-Key");
        Assert.Equal([107.5m, 100m], await scheme.Balances());
        await scheme.AssertConserved();
    }

    [Theory]
    [InlineData("PUT", "/days/2027-03-02/auctions/am7/capacity", """{"capacity":1,"reason":" "}""", "reason")]
    [InlineData("PUT", "/days/2027-03-02/auctions/am7/capacity", """{"capacity":-1,"reason":"r"}""", "capacity")]
    [InlineData("POST", "/days/2027-03-01/auctions/am7/refund", "{}", "reason")]
    [InlineData("POST", "/commuters/c1/adjustments", """{"amount":0,"reason":"r"}""", "amount")]
    [InlineData("POST", "/commuters/c1/adjustments", """{"amount":9000000000000,"reason":"r"}""", "amount")]
    [InlineData("POST", "/commuters/c1/adjustments", """{"amount":1,"reason":"\u0000"}""", "reason")]
    public async Task A_correction_needs_a_reason_and_a_possible_figure(string method, string path, string body, string named)
    {
        var scheme = await Node.NewScheme(commuters: 1);
        await scheme.Play();
        var before = await scheme.Public.Get("/audit/checkpoint");

        await scheme.Operator.Send(method, path, body, ("Idempotency-Key", "k")).Refused(400, "invalid_request", named);

        Assert.Equal(before.Text, (await scheme.Public.Get("/audit/checkpoint")).Text);
    }
}
