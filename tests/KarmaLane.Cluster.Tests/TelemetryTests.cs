using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace KarmaLane.Cluster.Tests;

/// <summary>A node that exports everything and serves the dashboard, after a day in which one commuter did all that must stay private.</summary>
public sealed class WatchedNode(Postgres postgres) : IAsyncLifetime
{
    internal const string Trace = "0af7651916cd43dd8448eb211c80319c";

    internal Site Site { get; private set; } = null!;

    internal Collector Collector { get; private set; } = null!;

    internal Node Node { get; private set; } = null!;

    internal Scheme Scheme { get; private set; } = null!;

    internal string[] Secrets => ["secret-id", "Secret Name", "ZZ987XY", "73.21987", "7321987", "0.6180339", Scheme.AppKey, Node.AdminKey];

    public async ValueTask InitializeAsync()
    {
        (Site, Collector) = (await Site.On(postgres), await Collector.Start());
        using var authority = TestCertificates.Authority();
        var tls = TestCertificates.Save(Site.Folder, [TestCertificates.IssuedBy(authority)], authority);
        Node = Site.Add("--log-format", "json", "--dashboard", "on", "--cluster-tls", tls);
        Node.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = Collector.Url;
        Node.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        Node.Variables["OTEL_BSP_SCHEDULE_DELAY"] = Node.Variables["OTEL_BLRP_SCHEDULE_DELAY"] = Node.Variables["OTEL_METRIC_EXPORT_INTERVAL"] = "500";
        await Node.Launch().Ready();

        Scheme = await Scheme.Create(Site, Node, "watched");
        var (commuter, day) = ($"{Scheme.Path}/commuters/secret-id", $"{Scheme.Path}/days/{Scheme.Date(0)}");
        await Node.Ask("PUT", commuter, new { name = "Secret Name", plates = new[] { "ZZ987XY" } });
        await Node.Ask("GET", $"{commuter}/recommendation?auction=am7&urgency=0.6180339", key: Scheme.AppKey);
        await Node.Send("PUT", $"{day}/bids/secret-id", new { auction = "am8", amount = "173.21987" }, Scheme.AppKey);
        await Node.Send("PUT", $"{day}/bids/secret-id", new { auction = "am8", amount = "73.21987" }, Scheme.AppKey, ("traceparent", $"00-{Trace}-b7ad6b7169203331-01"));

        // An error that quotes its data, as PostgreSQL's do, and that nothing in the service expects.
        await Site.Query<int>("ALTER TABLE service.commuters ADD CONSTRAINT broken CHECK (email IS NULL OR name::int > 0)");
        Assert.Equal(500, (await Node.Send("PUT", commuter, new { email = "someone@example.org" })).Status);

        await Scheme.BidAll(Node, 0);
        await Node.Ask("POST", Scheme.ClosePath(0));
        await Node.Ask("GET", $"{day}/auctions/am8/access?plate=ZZ987XY");
        await Wait.Until("all is exported", () =>
            Collector.Text("traces").Contains("/access") && Collector.Text("logs").Contains("settled") && Collector.Text("metrics").Contains("karmalane.settlement"));
    }

    public async ValueTask DisposeAsync()
    {
        Site.Dispose();
        await Collector.DisposeAsync();
    }
}

public sealed partial class TelemetryTests(WatchedNode watched) : IClassFixture<WatchedNode>
{
    private Node Node => watched.Node;

    [Fact]
    public void One_trace_runs_from_the_request_through_the_grains_to_SQL()
    {
        var trace = string.Concat(watched.Collector.Spans.Where(span => span.Trace == WatchedNode.Trace).Select(span => span.Text));

        string[] steps = ["PUT /v1/schemes/{scheme}/days/{date}/bids/{commuter}", "ICommuterGrain/PlaceBid", "INSERT INTO service.bids"];
        Assert.All(steps, step => Assert.Contains(step, trace));
        Assert.DoesNotContain("pg_stat_activity", watched.Collector.Text("traces"));
    }

    [Fact]
    public async Task No_bid_urgency_name_plate_or_key_is_in_a_trace_a_metric_or_a_log()
    {
        var (collector, scrape) = (watched.Collector, await Node.Ask("GET", "/metrics"));
        Assert.Contains("Unexpected failure", Node.Process.Output);

        string[] outputs = [collector.Text("traces"), collector.Text("metrics"), collector.Text("logs"), scrape.Text, Node.Process.Output];
        Assert.All(outputs, output => Assert.All(watched.Secrets, secret => Assert.DoesNotContain(secret, output)));
    }

    [Fact]
    public void Log_lines_are_JSON_with_named_values()
    {
        var lines = Node.Process.Lines.Where(line => !line.StartsWith("KarmaLane is listening", StringComparison.Ordinal)).Select(line => JsonNode.Parse(line)!);

        Assert.Contains(lines.ToList(), line => (int?)line["State"]?["Recipients"] == 9);
    }

    [Fact]
    public async Task Metrics_need_a_key_and_hold_every_figure_that_the_alerts_and_the_dashboard_use()
    {
        Assert.Equal(401, (await Node.Send("GET", "/metrics", key: null)).Status);
        Assert.Equal(403, (await Node.Send("GET", "/metrics", key: watched.Scheme.AppKey)).Status);

        var metrics = await Node.Ask("GET", "/metrics");

        Assert.Equal(9, metrics.Metric("karmalane_bids_total"));
        Assert.Equal(1, metrics.Metric("karmalane_refusals_total", "insufficient_karma"));
        Assert.Equal(1, metrics.Metric("karmalane_settlement_duration_seconds_count"));
        Assert.Equal(6, metrics.Metric("karmalane_auction_price", "am7"));
        Assert.Equal(9, metrics.Metric("karmalane_commuters"));
        Assert.Equal(0, metrics.Metric("karmalane_day_overdue_seconds"));
        Assert.Equal(0, metrics.Metric("karmalane_self_checks_failed"));
        Assert.Equal(1, metrics.Metric("karmalane_cluster_silos"));

        var used = Directory.GetFiles($"{Checkout.Root}/deploy/monitoring", "*", SearchOption.AllDirectories)
            .SelectMany(file => MetricName().Matches(File.ReadAllText(file))).Select(name => name.Value).ToList();
        Assert.NotEmpty(used);
        Assert.All(used, name => Assert.Contains($"\n{name}{{", metrics.Text));
    }

    [Fact]
    public async Task The_dashboard_is_for_admins_and_shows_no_single_grain()
    {
        var staff = await Node.Ask("POST", "/v1/keys", new { role = "operator", scheme = watched.Scheme.Name });
        foreach (var path in new[] { "/dashboard/", "/dashboard/DashboardCounters", "/dashboard/TopGrainMethods" })
        {
            var anonymous = await Node.Send("GET", path, key: null);
            Assert.Equal((401, "Basic"), (anonymous.Status, anonymous.Headers.WwwAuthenticate.Single().Scheme));
            Assert.Equal(403, (await Node.Send("GET", path, key: staff["token"])).Status);

            var password = ("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes($"any:{Node.AdminKey}"))}");
            var page = await Node.Send("GET", path, null, null, password);
            Assert.Equal(200, page.Status);
            Assert.All(watched.Secrets, secret => Assert.DoesNotContain(secret, page.Text));
        }

        foreach (var path in new[] { "GrainState?grainType=commuter&grainId=1/secret-id", "GrainTypes", "Trace" })
        {
            Assert.Equal(403, (await Node.Send("GET", $"/dashboard/{path}")).Status);
        }
    }

    [GeneratedRegex(@"\b(karmalane|http_server|dotnet)_\w+")]
    private static partial Regex MetricName();
}
