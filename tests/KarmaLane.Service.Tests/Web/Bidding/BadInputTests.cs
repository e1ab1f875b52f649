namespace KarmaLane.Service.Tests.Web.Bidding;

public class BadInputTests : OnSharedNode
{
    [Theory]
    [InlineData("""{"auction":"am7","amount":-1}""", "amount")]
    [InlineData("""{"auction":"am7","amount":"1.0000001"}""", "amount")]
    [InlineData("""{"auction":"am7","amount":1.0000001}""", "amount")]
    [InlineData("""{"auction":"am7","amount":1e30}""", "amount")]
    [InlineData("""{"auction":"am7","amount":"99999999999999999999"}""", "amount")]
    [InlineData("""{"auction":"am7","amount":"plenty"}""", "amount")]
    [InlineData("""{"auction":"am7","amount":"NaN"}""", "amount")]
    [InlineData("""{"auction":"am7","amount":true}""", "amount")]
    [InlineData("""{"auction":"am7","amount":[1]}""", "amount")]
    [InlineData("""{"auction":"am7"}""", "amount")]
    [InlineData("""{"auction":"am7","amount":1,"urgency":1}""", "urgency")]
    [InlineData("""{"auction":"am7","amount":1,"amount":2}""", "amount")]
    [InlineData("""{"auction":"am7","urgency":1.01}""", "urgency")]
    [InlineData("""{"auction":"am7","urgency":-0.1}""", "urgency")]
    [InlineData("""{"auction":"am7","urgency":1e999}""", "urgency")]
    [InlineData("""{"auction":"pm5","amount":1}""", "auction")]
    [InlineData("""{"auction":"am7\u0000","amount":1}""", "auction")]
    [InlineData("""{"auction":"\ud800","amount":1}""", "auction")]
    [InlineData("""{"auction":null,"amount":1}""", "auction")]
    [InlineData("""{"amount":1}""", "auction")]
    [InlineData("""{"auction":"am7","amount":1,"tip":5}""", "tip")]
    [InlineData("""{"auction":"am7","amount":""", "malformed")]
    [InlineData("[]", "object")]
    [InlineData("null", "object")]
    [InlineData("", "object")]
    public async Task A_bad_bid_names_its_field_and_leaves_the_standing_one(string body, string named)
    {
        var scheme = await Node.NewScheme(commuters: 1);
        await scheme.App.Put($"/days/{Monday}/bids/c1", new { auction = "am8", amount = 3 }).Ok();

        await scheme.App.Put($"/days/{Monday}/bids/c1", body).Refused(400, "invalid_request", named);

        Assert.Equal("3.000000", (await scheme.App.Get($"/days/{Monday}/bids/c1").Ok())["amount"]);
    }

    [Theory]
    [InlineData(Tuesday, "c1", "100.000001", 422, "insufficient_karma", "amount")]
    [InlineData(Monday, "c1", "1", 409, "day_closed", "date")]
    [InlineData("2027-03-03", "c1", "1", 409, "day_not_open", Tuesday)]
    [InlineData("2027-02-30", "c1", "1", 400, "invalid_request", "date")]
    [InlineData(Tuesday, "c9", "1", 404, "not_found", "c9")]
    public async Task A_bid_needs_the_open_day_a_commuter_and_the_karma(string day, string commuter, string amount, int status, string code, string named)
    {
        var scheme = await Node.NewScheme(commuters: 1);
        await scheme.Play();

        await scheme.App.Put($"/days/{day}/bids/{commuter}", new { auction = "am7", amount }).Refused(status, code, named);

        Assert.Equal("0", (await scheme.Play())["recipients"]);
    }

    [Theory]
    [InlineData("/commuters/c1/recommendation?auction=am7", "urgency")]
    [InlineData("/commuters/c1/recommendation?urgency=1", "auction")]
    [InlineData("/commuters/c1/recommendation?auction=am7&urgency=NaN", "urgency")]
    [InlineData("/commuters/c1/recommendation?auction=am7&urgency=2", "urgency")]
    [InlineData("/commuters/c1/recommendation?auction=%00&urgency=1", "auction")]
    [InlineData("/days?limit=0", "limit")]
    [InlineData("/days?limit=10001", "limit")]
    [InlineData("/days?limit=many", "limit")]
    [InlineData("/days?after=x", "after")]
    [InlineData("/days/0000-01-01", "date")]
    [InlineData("/audit/entries/first", "index")]
    [InlineData("/audit/consistency?from=0&to=1", "from")]
    [InlineData("/audit/consistency?from=1&to=999", "to")]
    public async Task A_bad_parameter_is_named(string path, string named) =>
        await (await Node.NewScheme(commuters: 1)).App.Get(path).Refused(400, "invalid_request", $"\"{named}\"");

    [Fact]
    public async Task A_body_past_the_limit_is_refused()
    {
        var scheme = await Node.NewScheme(commuters: 1);

        await scheme.App.Send("POST", $"/days/{Monday}/bids", new byte[(8 << 20) + 1], ("Expect", "100-continue")).Refused(413, "too_large", "8 MiB");
    }

    [Fact]
    public async Task An_unknown_route_scheme_or_method_is_a_problem_too()
    {
        await Node.Admin.Get("/v1/nothing").Refused(404, "not_found");
        await Node.Admin.Get("/v1/schemes/nowhere/supply").Refused(404, "not_found", "nowhere");
        await Node.Admin.Delete("/v1/schemes/nowhere").Refused(405, "invalid_request");
    }
}
