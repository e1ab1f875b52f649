using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace KarmaLane.Service.Tests.Ledger.Days;

public class SettlementTests : OnSharedNode
{
    [Fact]
    public async Task Two_auctions_share_one_dividend_and_the_remainder_stays_in_the_pool()
    {
        var scheme = await Node.NewScheme(commuters: 7);

        var day = await scheme.Play(("c1", "am7", 30), ("c2", "am7", 10), ("c3", "am7", 25), ("c4", "am7", 18), ("c5", "am8", 9), ("c6", "am8", 4));

        Assert.Equal(
            """[{"id":"am7","capacity":2,"bidders":4,"winners":2,"price":"18.000000"},{"id":"am8","capacity":1,"bidders":2,"winners":1,"price":"4.000000"}]""",
            day.Json["auctions"]!.ToJsonString());
        Assert.Equal(("settled", "40.000000", "6", "6.666666", "0.000004"), (day["status"], day["paid"], day["recipients"], day["dividend"], day["pool"]));
        Assert.Equal([88.666666m, 106.666666m, 88.666666m, 106.666666m, 102.666666m, 106.666666m, 100m], await scheme.Balances());
        Assert.Equal("""{"commuters":7,"issued":"700.000000","held":"699.999996","pool":"0.000004"}""", (await scheme.Public.Get("/supply").Ok()).Text);

        var result = await scheme.App.Get($"/days/{Monday}/results/c1").Ok();
        Assert.Equal(("am7", "30.000000", "true", "18.000000", "6.666666"), (result["auction"], result["bid"], result["won"], result["paid"], result["gained"]));
    }

    [Fact]
    public async Task The_seed_is_committed_when_the_day_opens_and_draws_the_lot_when_it_settles()
    {
        var scheme = await Node.NewScheme(commuters: 9);
        var open = await scheme.Public.Get($"/days/{Monday}").Ok();

        var settled = await scheme.Play([.. Enumerable.Range(1, 9).Select(account => ($"c{account}", "am8", 5m))]);

        var seed = Convert.FromHexString(settled["seed"]!);
        var drawn = Enumerable.Range(1, 9).MinBy(account => Convert.ToHexString(HMACSHA256.HashData(seed, (byte[])[0, 0, 0, 0, 0, 0, 0, (byte)account])));
        Assert.Equal(("open", null, null, "2027-03-01T11:00:00Z"), (open["status"], open["seed"], open.Json["auctions"]![0]!["bidders"], open["cutoffAt"]));
        Assert.Equal(open["seedHash"], Convert.ToHexStringLower(SHA256.HashData(seed)));
        Assert.Equal("true", (await scheme.App.Get($"/days/{Monday}/results/c{drawn}").Ok())["won"]);
    }

    [Fact]
    public async Task Ten_closes_at_once_settle_once()
    {
        var scheme = await Node.NewScheme(commuters: 2);
        await scheme.App.Put($"/days/{Monday}/bids/c1", new { auction = "am8", amount = 30 }).Ok();
        await scheme.App.Put($"/days/{Monday}/bids/c2", new { auction = "am8", amount = 20 }).Ok();

        var answers = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => scheme.Operator.Post($"/days/{Monday}/close").Ok()));

        Assert.Single(answers.DistinctBy(answer => answer.Text));
        Assert.Equal([90m, 110m], await scheme.Balances());
        Assert.Equal(Tuesday, await scheme.OpenDay());
    }

    [Fact]
    public async Task With_bids_racing_a_close_every_acknowledged_bid_counts_and_no_refused_one_does()
    {
        const int Commuters = 60;
        var scheme = await Node.NewScheme(Commuters);
        for (var round = 0; round < 8; round++)
        {
            var (day, acknowledged) = (await scheme.OpenDay(), new ConcurrentDictionary<string, decimal>());
            var bidding = Task.WhenAll(Enumerable.Range(1, Commuters).Select(number => RaiseUntilRefused(day, $"c{number}", acknowledged)));
            while (acknowledged.Count < Commuters / 2 && !bidding.IsCompleted) await Task.Delay(1);

            await scheme.Operator.Post($"/days/{day}/close").Ok();
            await bidding;

            var counted = (await scheme.Operator.Get($"/days/{day}/results").Ok()).Items.ToDictionary(each => $"{each["commuter"]}", each => TestScheme.Amount(each["bid"]));
            Assert.Equal(acknowledged.OrderBy(bid => bid.Key), counted.OrderBy(bid => bid.Key));
        }

        async Task RaiseUntilRefused(string day, string commuter, ConcurrentDictionary<string, decimal> acknowledged)
        {
            for (var amount = 0.001m; ; amount += 0.001m)
            {
                var reply = await scheme.App.Put($"/days/{day}/bids/{commuter}", new { auction = "am7", amount });
                if (reply.Status != 200)
                {
                    Assert.Equal("day_closed", reply["code"]);
                    return;
                }

                acknowledged[commuter] = amount;
            }
        }
    }

    [Fact]
    public async Task Days_skip_weekends_and_holidays_and_are_listed_in_pages()
    {
        var scheme = await Node.NewScheme(changes: new { firstDay = "2027-03-04", holidays = new[] { "2027-03-08" } });
        await scheme.Play();
        await scheme.Play();

        var first = await scheme.Public.Get("/days?limit=2").Ok();
        var second = await scheme.Public.Get($"/days?limit=2&after={first["next"]}").Ok();

        Assert.Equal(["2027-03-04 settled", "2027-03-05 settled", "2027-03-09 open"], first.Items.Concat(second.Items).Select(day => $"{day["date"]} {day["status"]}"));
        Assert.Null(second["next"]);
        Assert.Equal("upcoming", (await scheme.Public.Get("/days/2027-03-10").Ok())["status"]);
        await scheme.Public.Get("/days/2027-03-08").Refused(404, "not_found");
        await scheme.Operator.Post("/days/2027-03-10/close").Refused(409, "day_not_open");
    }

    [Fact]
    public async Task Results_are_paged_across_the_pages_that_they_are_stored_in()
    {
        var scheme = await Node.NewScheme(commuters: 700, new { redistribution = new { to = "everyone" } });
        await scheme.Play(("c1", "am8", 8), ("c2", "am8", 7));

        List<string> listed = [];
        for (var after = ""; after is not null;)
        {
            var page = await scheme.Operator.Get($"/days/{Monday}/results?limit=255&after={after}").Ok();
            listed.AddRange(page.Items.Select(result => $"{result["commuter"]} {result["gained"]}"));
            after = page["next"];
        }

        Assert.Equal(Enumerable.Range(1, 700).Select(number => $"c{number} 0.010000"), listed);
    }

    [Fact]
    public async Task A_new_season_restores_every_balance_and_keeps_the_multiplier()
    {
        var scheme = await Node.NewScheme(commuters: 2, new
        {
            redistribution = new { to = "nobody", seasonDays = 2 },
            pacing = new { initialMultiplier = 1, minMultiplier = 0.1, maxMultiplier = 9, step = 0.01 },
        });

        await scheme.Play(("c1", "am8", 90), ("c2", "am8", 80));
        Assert.Equal([20m, 100m], await scheme.Balances());
        await scheme.Play();

        var first = await scheme.Operator.Get("/commuters/c1").Ok();
        Assert.Equal("100.000000", first["balance"]);
        Assert.Equal(1 + (0.01 * (80 - 50)) + (0.01 * (0 - 50)), (double)first.Json["multiplier"]!, precision: 12);
        await scheme.Audit();
    }
}
