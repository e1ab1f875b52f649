namespace KarmaLane.Service.Tests.Grains.Commuters;

/// <summary>After a settlement a grain may take its balance from memory. Its advice must be what a node with no memory gives.</summary>
public class FreshAdviceTests(Postgres postgres)
{
    [Fact]
    public async Task Advice_after_a_settlement_is_what_a_restarted_node_gives()
    {
        await using var node = new TestNode(postgres);
        await node.InitializeAsync();
        var seasons = new { redistribution = new { to = "nobody", seasonDays = 8 } };
        TestScheme[] schemes = [await node.NewScheme(commuters: 4), await node.NewScheme(commuters: 4), await node.NewScheme(commuters: 4, seasons)];
        var (changing, turningAdaptive, leavingSeasons) = (schemes[0], schemes[1], schemes[2]);
        await changing.App.Put("/commuters/c1", new { strategy = "adaptive" }).Ok();
        await turningAdaptive.Operator.Put("", TestNode.Rules(new { strategy = "adaptive" })).Ok();
        for (var day = 0; day < 7; day++) await PlayAll();
        await changing.Operator.Delete("/commuters/c3").Ok();
        await changing.Operator.Post("/commuters/c4/erase").Ok();
        await changing.Operator.Put("/commuters/c4", new { }).Ok();
        await leavingSeasons.Operator.Put("", TestNode.Rules()).Ok();
        await PlayAll();

        var remembered = await Advice();
        await node.Stop();
        await node.InitializeAsync();

        Assert.Equal(await Advice(), remembered);

        async Task PlayAll()
        {
            foreach (var scheme in schemes)
            {
                var day = await scheme.OpenDay();
                var urgency = (1 + (day[^1] % 9)) / 10.0;
                object[] items = [.. Enumerable.Range(1, 4).Select(number => new { commuter = $"c{number}", auction = "am8", urgency = urgency / number })];

                // On the last day, those who changed do not bid, so their grains hold what they held before.
                await scheme.App.Post($"/days/{day}/bids", new { items = day == "2027-03-10" ? items[..2] : items }).Ok();
                await scheme.Play();
            }
        }

        async Task<string[]> Advice() => await Task.WhenAll(
            from scheme in schemes
            from number in Enumerable.Range(1, 4)
            select scheme.App.Get($"/commuters/c{number}/recommendation?auction=am8&urgency=0.7").ContinueWith(reply => reply.Result.Text, TaskScheduler.Default));
    }
}
