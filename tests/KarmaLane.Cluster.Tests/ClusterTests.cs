using System.Diagnostics;
using System.Net.Sockets;
using System.Text;

namespace KarmaLane.Cluster.Tests;

/// <summary>Two silos and a node with the role api, all started at the same moment on an empty database.</summary>
public sealed class ThreeNodes(Postgres postgres) : IAsyncLifetime
{
    internal Site Site { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Site = await Site.On(postgres);
        await Task.WhenAll(new[] { Site.Add(), Site.Add(), Site.Add("--role", "api") }.Select(node => node.Launch().Ready()));
    }

    public ValueTask DisposeAsync()
    {
        Site.Dispose();
        return ValueTask.CompletedTask;
    }
}

public sealed class ClusterTests(ThreeNodes cluster) : IClassFixture<ThreeNodes>
{
    private Site Site => cluster.Site;

    private Node Api => Site.Nodes[2];

    [Fact]
    public async Task Nodes_that_start_at_once_form_one_cluster_on_loopback_and_the_api_node_runs_no_silo()
    {
        Assert.Equal(["127.0.0.1", "127.0.0.1"], (await Site.ActiveSilos()).Select(address => address.Split(':')[0]));
        Assert.Single(await Site.Query<Guid>("SELECT id FROM service.keys WHERE role = 'admin'"));

        var scheme = await Scheme.Create(Site, Api, "together");
        await scheme.BidAll(Api, 0);
        await scheme.Settle(Api, 0);
        foreach (var node in Site.Nodes) await scheme.Audit(node);
    }

    [Fact]
    public async Task A_revoked_key_is_refused_by_every_node_at_once()
    {
        var key = await Api.Ask("POST", "/v1/keys", new { role = "metrics" });
        foreach (var node in Site.Nodes) await node.Ask("GET", "/metrics", key: key["token"]);

        await Site.Nodes[0].Ask("DELETE", $"/v1/keys/{key["id"]}");

        foreach (var node in Site.Nodes) Assert.Equal(401, (await node.Send("GET", "/metrics", key: key["token"])).Status);
    }

    [Fact]
    public async Task A_settled_day_reaches_every_node_and_its_listeners()
    {
        var scheme = await Scheme.Create(Site, Site.Nodes[0], "heard");
        var streams = await Task.WhenAll(Site.Nodes.Select(node => node.Listen($"{scheme.Path}/events")));
        await scheme.BidAll(Site.Nodes[1], 0);

        await scheme.Settle(Site.Nodes[0], 0);

        foreach (var node in Site.Nodes)
        {
            var advice = await node.Ask("GET", scheme.AdvicePath(7), key: scheme.AppKey);
            Assert.Equal((Scheme.Date(1), "95.500000"), (advice["day"], advice["balance"]));
        }

        foreach (var stream in streams)
        {
            List<string> events = [];
            while (events.Count < 2 && await stream.ReadLineAsync().WaitAsync(Wait.Limit) is { } line)
            {
                if (line.StartsWith("event: day-", StringComparison.Ordinal)) events.Add(line);
            }

            Assert.Equal(["event: day-settled", "event: day-opened"], events);
            stream.Dispose();
        }
    }

    [Theory]
    [InlineData("cut")]
    [InlineData("silent")]
    public async Task While_the_database_is_away_a_node_is_alive_but_not_ready_and_answers_503_without_delay(string outage)
    {
        var node = Site.Nodes[0];
        var scheme = await Scheme.Create(Site, node, outage);
        try
        {
            if (outage == "cut") node.Wire.Cut();
            else node.Wire.Silence();

            var waited = Stopwatch.StartNew();
            var ready = node.Send("GET", "/health/ready");
            var answers = await Task.WhenAll(Enumerable.Range(0, 100).Select(
                _ => node.Send("PUT", scheme.BidPath(0, 0), new { auction = "am7", amount = 1 }, scheme.AppKey)));

            // They share their time-outs. One after another, they would take minutes.
            Assert.InRange(waited.Elapsed.TotalSeconds, 0, 15);
            Assert.All(answers, answer => Assert.Equal((503, "unavailable", "1"), (answer.Status, answer["code"], $"{answer.Headers!.RetryAfter}")));
            Assert.Equal(503, (await ready).Status);
            Assert.Equal(200, (await node.Send("GET", "/health/live")).Status);
        }
        finally
        {
            node.Wire.Mend();
        }

        await node.Ready();
        await scheme.BidAll(node, 0);
        await scheme.Settle(node, 0);
    }

    [Fact]
    public async Task Uploads_beyond_the_limit_are_shed_with_503_while_bids_go_on()
    {
        var scheme = await Scheme.Create(Site, Api, "crowded");
        var import = $"{scheme.Path}/commuters/import";
        var uploads = Enumerable.Range(0, 8).Select(_ => new TcpClient()).ToList();
        try
        {
            foreach (var upload in uploads)
            {
                await upload.ConnectAsync(IPAddress.Loopback, Api.Port);
                await upload.GetStream().WriteAsync(Encoding.ASCII.GetBytes(
                    $"POST {import} HTTP/1.1\r\nHost: node\r\nAuthorization: Bearer {Node.AdminKey}\r\nExpect: 100-continue\r\nContent-Length: 9\r\n\r\n"));

                // "100 Continue": the node has taken it on, and waits for the file.
                await upload.GetStream().ReadExactlyAsync(new byte[12]);
            }

            Assert.Equal(503, (await Api.Send("POST", import, "id\nc0\n")).Status);
            await scheme.BidAll(Api, 0);
        }
        finally
        {
            uploads.ForEach(upload => upload.Dispose());
        }

        await Api.Ask("POST", import, "id\nc0\n");
    }

    [Fact]
    public async Task On_SIGTERM_a_node_finishes_its_requests_and_leaves_and_with_no_silo_left_the_api_node_is_not_ready()
    {
        var scheme = await Scheme.Create(Site, Api, "drained");
        var silos = Site.Nodes.Take(2).ToList();
        await scheme.BidAll(Api, 0);
        Node settler;
        Task<Reply> closing;
        await using (var held = await HeldSettlement.Begin(Site, afterPostings: true))
        {
            var closings = silos.ToDictionary(node => node, node => node.Send("POST", scheme.ClosePath(0)));
            settler = await held.Settler();
            closing = closings[settler];
            await Task.Delay(1_000);
            settler.Process.Signal(Signals.Terminate);
            await Wait.Until("it takes no new requests", async () => !await settler.IsReady());
        }

        Assert.Equal((200, "12.000000"), ((await closing).Status, (await closing)["paid"]));
        Assert.Equal(0, await settler.Process.Exit());
        Assert.Single(await Site.ActiveSilos());
        await scheme.BidAll(Api, 1);

        var last = silos.Single(node => node != settler);
        last.Process.Signal(Signals.Terminate);
        Assert.Equal(0, await last.Process.Exit());
        Assert.Equal(503, (await Api.Send("GET", "/health/ready")).Status);

        await Task.WhenAll(silos.Select(node => node.Launch().Ready()));
        await Api.Ready();
        await scheme.Settle(Api, 1);
    }

    [Fact]
    public async Task The_api_node_turns_from_a_frozen_silo_to_the_other()
    {
        var (scheme, frozen) = (await Scheme.Create(Site, Api, "rerouted"), Site.Nodes[0]);
        await scheme.BidAll(Api, 0);

        frozen.Process.Signal(Signals.Stop);
        try
        {
            await Wait.Until("it is declared dead", async () => (await Site.ActiveSilos()).Count == 1);
            await scheme.Settle(Api, 0);
            await scheme.BidAll(Api, 1);
        }
        finally
        {
            frozen.Process.Signal(Signals.Continue);
        }

        await Wait.Until("it has joined again", async () => (await Site.ActiveSilos()).Count == 2);
        await scheme.Settle(await frozen.Ready(), 1);
    }

    [Fact]
    public async Task A_day_that_cannot_settle_shows_as_overdue_and_settles_by_itself_once_it_can()
    {
        var yesterday = DateOnly.FromDateTime(DateTime.UtcNow).AddDays(-1);
        await using (await HeldSettlement.Begin(Site, afterPostings: true))
        {
            await Api.Ask("PUT", "/v1/schemes/late", new
            {
                timeZone = "UTC",
                firstDay = yesterday,
                cutoff = "00:00",
                serviceDays = Scheme.EveryDay,
                auctions = new[] { new { id = "am7", from = "07:00", to = "08:00", capacity = 1 } },
            });
            Assert.InRange(await Overdue(), 86_400, 3 * 86_400);
        }

        await Wait.Until("it has caught up", async () => await Overdue() == 0);

        async Task<double> Overdue() => (await Api.Ask("GET", "/metrics")).Metric("karmalane_day_overdue_seconds", "late");
    }

    [Fact]
    public async Task A_bid_that_set_out_before_a_silo_was_declared_dead_is_not_written()
    {
        var scheme = await Scheme.Create(Site, Api, "overtaken");
        await scheme.BidAll(Api, 0);

        // A death at a version that no node has read yet.
        await Site.Query<int>(
            """
            INSERT INTO service.cluster_members (address, name, host, gateway_port, status, suspecters, suspected_at, started_at, alive_at, version)
            SELECT '127.0.0.1:1@1', '', '', 0, 6, '{}', '{}', now(), now(), version + 1 FROM service.cluster_version
            """);
        var late = await Site.Nodes[0].Send("PUT", scheme.BidPath(0, 7), new { auction = "am7", amount = 0 }, scheme.AppKey);
        await Site.Query<int>("UPDATE service.cluster_version SET version = version + 1");

        Assert.Equal(503, late.Status);
        await scheme.Settle(Api, 0);
        foreach (var node in Site.Nodes) await scheme.BidAll(node, 1);
    }

    [Fact]
    public async Task A_silo_that_was_declared_dead_writes_no_bid_and_joins_again()
    {
        var scheme = await Scheme.Create(Site, Api, "expelled");
        await scheme.BidAll(Site.Nodes[0], 0);

        // With the version left as it is, the silos do not notice, just as one that has only now woken.
        var silos = await Site.Query<string>("UPDATE service.cluster_members SET status = 6 WHERE status = 3 RETURNING address");
        var late = await Site.Nodes[0].Send("PUT", scheme.BidPath(0, 7), new { auction = "am7", amount = 0 }, scheme.AppKey);
        await Site.Query<int>("UPDATE service.cluster_version SET version = version + 1");

        await Wait.Until("both have joined again", async () => (await Site.ActiveSilos()).Except(silos).Count() == 2);
        foreach (var node in Site.Nodes) await node.Ready();
        Assert.True(late.IsUnknown, $"{late}");
        await scheme.Settle(Api, 0);
    }
}
