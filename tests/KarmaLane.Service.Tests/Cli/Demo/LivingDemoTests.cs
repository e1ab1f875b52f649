using System.Text.RegularExpressions;

namespace KarmaLane.Service.Tests.Cli.Demo;

public class LivingDemoTests(Postgres postgres)
{
    [Fact]
    public async Task A_visitor_takes_the_tour_and_every_later_round_has_bidders_and_a_price()
    {
        var folder = postgres.NewFolder();
        await DemoProcess.Serving(["demo", "--days", "6", "--data", folder], async (api, output) =>
        {
            Assert.Matches(@"(?s)1\. Bid as a commuter.*2\. Close the round.*3\. .*pass.*receipt", output);
            Assert.Equal(6 * 2, Regex.Count(output, @"(?m)^ +\d{4}-\S+ +[12],\d{3} .* yes"));
            var visitor = api with { Token = Regex.Match(output, "Bearer ([^']+)").Groups[1].Value };
            var day = (await api.Get().Ok())["openDay"];
            await visitor.Put($"/days/{day}/bids/c1", new { auction = "am7", amount = 100 }).Ok();

            Assert.Equal(["am", "pm", "am"], await CloseRounds(api, 3));

            var (receipt, key) = (Path.Join(folder, "receipt.json"), Regex.Match(output, @"receipt FILE --key (\S+)").Groups[1]);
            File.WriteAllBytes(receipt, (await visitor.Get($"/days/{day}/results/c1/receipt").Ok()).Bytes);
            Assert.Contains("am7 and won", await Executable.Succeeds(null, "audit", "receipt", receipt, "--key", key.Value));
        });

        // Ten more rounds reach every weekday's plans.
        await DemoProcess.Serving(["serve", "--data", folder], async (api, _) =>
            Assert.Equal("pm am pm am pm am pm am pm am", string.Join(' ', await CloseRounds(api, 10))));
    }

    [Fact]
    public async Task On_counted_traffic_the_city_has_only_its_mornings_and_keeps_bidding()
    {
        var traffic = Path.Combine(postgres.NewFolder(), "counts.csv");
        var hours = Enumerable.Range(6, 4).Select(hour => $"2027-03-01 0{hour}:00,50");
        File.WriteAllLines(traffic, ["date_time,traffic_volume", .. hours]);

        await DemoProcess.Serving(["demo", "--traffic", traffic, "--days", "1"], async (api, _) =>
            Assert.Equal([null, null], await CloseRounds(api, 2)));
    }

    /// <returns>The ids of the rounds, each of which must have been a real contest.</returns>
    private static async Task<List<string?>> CloseRounds(Api api, int count)
    {
        List<string?> closed = [];
        while (closed.Count < count)
        {
            var open = await api.Get().Ok();
            var round = await api.Post($"/days/{open["openDay"]}/close?round={open["openRound"]}").Ok();
            Assert.Equal(4, round.Json["auctions"]!.AsArray().Count);
            Assert.All(round.Json["auctions"]!.AsArray(), auction =>
            {
                Assert.InRange((int)auction!["bidders"]! / (double)auction["capacity"]!, 3, 7);
                Assert.InRange(TestScheme.Amount(auction["price"]), 1, 100);
            });
            closed.Add(round["round"]);
        }

        return closed;
    }
}
