using KarmaLane.Audit.Receipts;
using Npgsql;

namespace KarmaLane.Service.Tests.Ledger.Days;

public class RoundTests : OnSharedNode
{
    private const string ThreeRounds = """
        { "rounds": [{ "id": "am", "cutoff": "05:00" }, { "id": "noon", "cutoff": "11:00" }, { "id": "pm", "cutoff": "15:00" }],
          "auctions": [
            { "id": "out17", "round": "pm", "from": "17:00", "to": "18:00", "capacity": 2 },
            { "id": "in7", "round": "am", "from": "07:00", "to": "08:00", "capacity": 1 },
            { "id": "mid12", "round": "noon", "from": "12:00", "to": "13:00", "capacity": 1 }] }
        """;

    [Fact]
    public async Task Three_rounds_draw_on_one_balance()
    {
        var scheme = await Node.NewScheme(commuters: 4, ThreeRounds);

        // 20 shared among three leaves two micro-karma, which the next round's dividend includes.
        var am = await scheme.Play(("c1", "in7", 30), ("c2", "in7", 20), ("c3", "in7", 10));
        Assert.Equal([86.666666m, 106.666666m, 106.666666m, 100m], await scheme.Balances());
        var noon = await scheme.Play(("c2", "mid12", 50), ("c4", "mid12", 9));
        Assert.Equal([86.666666m, 102.166667m, 106.666666m, 104.500001m], await scheme.Balances());
        var pm = await scheme.Play(("c1", "out17", 80), ("c2", "out17", 12), ("c3", "out17", 12.5m), ("c4", "out17", 3));
        Assert.Equal([80.666666m, 108.166667m, 100.666666m, 110.500001m], await scheme.Balances());

        Assert.Equal(
            ["am 6.666666 0.000002", "noon 4.500001 0.000000", "pm 6.000000 0.000000"],
            new[] { am, noon, pm }.Select(round => $"{round["round"]} {round["dividend"]} {round["pool"]}"));
        Assert.Equal(3, new[] { am, noon, pm }.Select(round => round["seed"]).Distinct().Count());
        var now = await scheme.Public.Get().Ok();
        Assert.Equal((Tuesday, "am"), (now["openDay"], now["openRound"]));
        Assert.Equal(1, (await scheme.Audit()).Days);
        foreach (var round in (string[])["am", "noon", "pm"])
        {
            var path = $"/audit/self-check?date={Monday}&round={round}";
            var check = await scheme.Public.Until(path, each => each["passed"] is not null);
            Assert.Equal((round, "true"), (check["round"], check["passed"]));
        }

        Assert.Equal(0L, await Node.Sql($"SELECT count(*) FROM service.bids WHERE scheme_id = {scheme.NumberInSql}"));
    }

    [Fact]
    public async Task Only_the_open_round_takes_bids_and_a_repeated_close_closes_no_other()
    {
        var scheme = await Node.NewScheme(commuters: 2, TestNode.ThereAndBack);
        await Bid(scheme, "pm5").Refused(409, "day_not_open", "The open round is am");
        await scheme.Operator.Post($"/days/{Monday}/close?round=pm").Refused(409, "day_not_open", "Round pm");
        await Bid(scheme, "am7", "?round=pm").Refused(400, "invalid_request", "not in round pm");
        await Bid(scheme, "am7", "?round=noon").Refused(400, "invalid_request", "one of am, pm");
        await Bid(scheme, "am7").Ok();

        var first = await scheme.Operator.Post($"/days/{Monday}/close").Ok();
        var again = await scheme.Operator.Post($"/days/{Monday}/close").Ok();

        Assert.Equal(first.Text, again.Text);
        Assert.Equal("open", (await scheme.Public.Get($"/days/{Monday}?round=pm").Ok())["status"]);
        await Bid(scheme, "am7").Refused(409, "day_closed", "Round am");
        await scheme.App.Delete($"/days/{Monday}/bids/c1").Refused(409, "day_closed");
        await scheme.App.Get($"/days/{Monday}/bids/c1?round=pm").Refused(404, "not_found");
        Assert.Null((await Bid(scheme, "pm5").Ok())["replaced"]);
        Assert.Equal("am7", (await scheme.App.Get($"/days/{Monday}/bids/c1").Ok())["auction"]);
        Assert.Equal("pm5", (await scheme.App.Get($"/days/{Monday}/bids/c1?round=pm").Ok())["auction"]);
    }

    [Fact]
    public async Task A_morning_bid_is_not_counted_again_in_the_evening()
    {
        var scheme = await Node.NewScheme(commuters: 2, TestNode.ThereAndBack);
        await scheme.App.Put("/commuters/c1/plan", new { mon = new { auction = "pm5", urgency = 0.4 } }).Ok();
        await scheme.App.Delete($"/days/{Monday}/bids/c1").Ok();

        await scheme.Play(("c2", "am7", 5));
        await scheme.Play();

        var evening = await scheme.App.Get($"/days/{Monday}/results?round=pm").Ok();
        Assert.Equal(["c1 pm5 10.000000 pm"], evening.Items.Select(Describe));
    }

    [Fact]
    public async Task A_bid_that_replaces_one_in_another_auction_says_so()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        var items = new[] { new { commuter = "c1", auction = "am7", amount = 3 } };

        string?[] replaced =
        [
            (await Bid(scheme, "am7").Ok())["replaced"],
            (await Bid(scheme, "am7").Ok())["replaced"],
            (await Bid(scheme, "am8").Ok())["replaced"],
            (await Bid(scheme, "am8").Ok())["replaced"],
            (await scheme.App.Post($"/days/{Monday}/bids", new { items }).Ok()).Items.Single()["replaced"]?.ToString(),
        ];

        Assert.Equal<string?>([null, null, "am7", null, "am8"], replaced.AsEnumerable());
    }

    [Fact]
    public async Task A_batch_is_for_the_round_of_its_auctions()
    {
        var scheme = await Node.NewScheme(commuters: 2, TestNode.ThereAndBack);
        await scheme.Play();
        object[] items =
            [new { commuter = "c1", auction = "am7", amount = 3 }, new { commuter = "c2", auction = "pm5", amount = 3 }];

        var placed = await scheme.App.Post($"/days/{Monday}/bids", new { items }).Ok();

        Assert.Equal(["day_closed", ""], placed.Items.Select(item => $"{item["code"]}"));
        await scheme.App.Post($"/days/{Monday}/bids?round=am", new { items }).Refused(409, "day_closed");
    }

    [Fact]
    public async Task Lists_reports_statements_and_receipts_go_by_round()
    {
        var scheme = await Node.NewScheme(commuters: 2, TestNode.ThereAndBack);
        await scheme.Play(("c1", "am8", 30), ("c2", "am8", 20));
        await scheme.Play(("c1", "pm5", 4), ("c2", "pm5", 6));

        List<string> paged = [];
        for (var after = ""; after is not null;)
        {
            var page = await scheme.Public.Get($"/days?limit=1&after={after}").Ok();
            paged.AddRange(page.Items.Select(day => $"{day["date"]} {day["round"]}"));
            after = page["next"];
        }

        Assert.Equal([$"{Monday} am", $"{Monday} pm", $"{Tuesday} am"], paged);
        Assert.Equal(Tuesday, $"{(await scheme.Public.Get($"/days?after={Monday}").Ok()).Items.Single()["date"]}");
        var report = (await scheme.Public.Get("/reports/days.csv").Ok()).Text.Trim().Split("\r\n");
        Assert.Equal(["round", "am", "am", "pm"], report.Select(row => row.Split(',')[^1]));
        var statement = await scheme.App.Get("/commuters/c1/statement").Ok();
        Assert.Equal(["pm", "am", ""], statement.Items.Select(movement => $"{movement["round"]}"));
        var receipt = (await scheme.App.Get($"/days/{Monday}/results/c2/receipt?round=pm").Ok()).Text;
        var proven = ReceiptVerifier.Verify(receipt, await scheme.VerifierKey()).Value;
        Assert.Equal(("pm", "pm5", true), (proven.Round, proven.Line.Auction, proven.Line.Won));
        Assert.Contains("settlement of round pm", (await scheme.Admin.Get("/audit/journal").Ok()).Text);
    }

    [Fact]
    public async Task New_rules_wait_for_the_next_day_and_seasons_count_days()
    {
        var seasons = new { redistribution = new { to = "nobody", seasonDays = 2 } };
        var scheme = await Node.NewScheme(commuters: 2, TestNode.Rules(TestNode.ThereAndBack, seasons));
        await scheme.Play(("c1", "am8", 30), ("c2", "am8", 20));
        await scheme.Operator.Put("", TestNode.Rules(seasons)).Ok();

        await scheme.Play(("c1", "pm5", 4), ("c2", "pm5", 6));
        Assert.Equal([80m, 96m], await scheme.Balances());
        Assert.Null((await scheme.Public.Get().Ok())["openRound"]);
        await scheme.Play();

        Assert.Equal([100m, 100m], await scheme.Balances());
        Assert.Equal(2, (await scheme.Audit()).Days);
    }

    [Fact]
    public async Task A_change_whose_first_cutoff_would_precede_the_last_is_refused()
    {
        var scheme = await Node.NewScheme(commuters: 1, TestNode.ThereAndBack);
        var earlier = TestNode.ThereAndBack.Replace("20:00", "13:00").Replace("14:00", "12:00");

        await scheme.Operator.Put("", TestNode.Rules(earlier)).Refused(400, "invalid_request", "rounds[0].cutoff");
    }

    [Theory]
    [InlineData("settlement", 0, "one_settlement_a_round")]
    [InlineData("settlement", 2, "open and settle in order")]
    [InlineData("opening", 2, "open and settle in order")]
    [InlineData("opening", 0, "of the open day")]
    public async Task The_database_refuses_a_round_that_is_repeated_or_skipped(string kind, int round, string rule)
    {
        var scheme = await Node.NewScheme(commuters: 1, ThreeRounds);
        await scheme.Play();

        var refusal = await Assert.ThrowsAsync<PostgresException>(() => Node.Sql($"""
            INSERT INTO ledger.entries (scheme_id, position, kind, day, round_index, at, body, salt_key, note, subtrees)
            SELECT scheme_id, max(position) + 1, '{kind}', '{Monday}', {round}, now(), '', '', '', ''
            FROM ledger.entries WHERE scheme_id = {scheme.NumberInSql} GROUP BY scheme_id
            """));

        Assert.Contains(rule, refusal.MessageText);
    }

    private static Task<Reply> Bid(TestScheme scheme, string auction, string query = "") =>
        scheme.App.Put($"/days/{Monday}/bids/c1{query}", new { auction, amount = 5 });

    private static string Describe(System.Text.Json.Nodes.JsonNode result) =>
        $"{result["commuter"]} {result["auction"]} {result["bid"]} {result["round"]}";
}
