namespace KarmaLane.Cluster.Tests;

public sealed class WebhookTests(Postgres postgres)
{
    [Fact]
    public async Task Events_pass_by_the_machines_proxy_and_outlive_their_node_under_the_same_ids()
    {
        await using Receiver receiver = await Receiver.Start(), proxy = await Receiver.Start();
        using var site = await Site.On(postgres);
        var node = site.Add("--allow-private-webhooks", "on");
        (node.Variables["http_proxy"], node.Variables["no_proxy"]) = (proxy.Url, "example.org");
        var scheme = await Scheme.Create(site, await node.Launch().Ready(), "hooks");
        var inbox = receiver.Open(503);
        await node.Ask("POST", $"{scheme.Path}/webhooks", new { url = inbox.Url });
        await node.Ask("POST", scheme.ClosePath(0));

        const string Recorded = "SELECT id FROM service.messages WHERE fault IS NOT NULL";
        await Wait.Until("both refusals are on record", async () => (await site.Query<Guid>(Recorded)).Count == 2);
        node.Kill();
        await node.Process.Exit();
        var refused = inbox.All;
        inbox.Status = 200;
        await node.Launch().Ready();

        var delivered = (await inbox.Await(refused.Count + 2)).Skip(refused.Count);
        Assert.Equal(Events(refused), Events(delivered));
    }

    private static IEnumerable<string> Events(IEnumerable<Received> posts) =>
        posts.Select(post => $"{post.Headers["webhook-id"]} {post.Text}").Distinct().Order();
}
