namespace KarmaLane.Cluster.Tests;

public sealed class FailoverTests(Postgres postgres) : IClassFixture<Postgres>
{
    [Fact]
    public async Task Nodes_serve_what_an_older_database_holds_and_say_that_it_went_back()
    {
        using var site = await Site.On(postgres);
        var nodes = await Task.WhenAll(new[] { site.Add(), site.Add("--role", "api") }.Select(node => node.Launch().Ready()));
        var (silo, api) = (nodes[0], nodes[1]);
        var scheme = await Scheme.Create(site, api, "rewound");
        await Play(api, 0);
        await scheme.Audit(api);
        var copy = await postgres.Copy(follows: false);
        await Play(silo, 1);
        await Play(api, 2);
        Assert.Equal("86.500000", (await api.Ask("GET", scheme.AdvicePath(7), key: scheme.AppKey))["balance"]);
        Assert.Equal(0, await RewindTime());

        await postgres.Crash();
        await copy.InitializeAsync();
        await postgres.ReplaceWith(copy);

        foreach (var node in nodes)
        {
            var advice = await node.Ask("GET", scheme.AdvicePath(7), key: scheme.AppKey);
            Assert.Equal((Scheme.Date(1), "95.500000"), (advice["day"], advice["balance"]));
        }

        await Play(api, 1);
        await Play(silo, 2);
        await scheme.Audit(api);
        Assert.Contains("The database went back", silo.Process.Output);
        Assert.InRange(DateTimeOffset.UtcNow.ToUnixTimeSeconds() - await RewindTime(), -1, 600);

        async Task Play(Node node, int day)
        {
            await scheme.BidAll(node, day);
            await scheme.Settle(node, day);
        }

        async Task<double> RewindTime() => (await api.Ask("GET", "/metrics")).Metric("karmalane_database_rewind_time_seconds");
    }

    [Fact]
    public async Task A_node_that_is_given_several_hosts_follows_the_primary_and_a_backup_can_come_from_the_standby()
    {
        using var site = await Site.On(postgres);
        var (standby, own) = (await postgres.StartStandby(), site.Address);
        var hosts = $"127.0.0.1:{standby.Port},127.0.0.1:{postgres.Port}";
        var node = await site.AddPlain("--database", Url(hosts, "?target_session_attrs=any"), "--data", site.Data).Launch().Ready();
        await postgres.RequireStandby("*");
        var scheme = await Scheme.Create(site, node, "followed");
        await scheme.BidAll(node, 0);

        string[] onStandby = ["--database", Url($"127.0.0.1:{standby.Port}", "?target_session_attrs=any"), "--data", site.Data];
        await Running.Command(0, ["backup", $"{site.Folder}/backup.zip", .. onStandby]);
        Assert.Contains("is a standby", await Running.Command(1, ["serve", "--urls", "http://127.0.0.1:0", .. onStandby]));

        await postgres.Crash();
        await postgres.ReplaceWith(standby);
        await postgres.Promote();

        await scheme.Settle(node, 0);
        await scheme.Audit(node);
        Assert.Equal(0, await site.LastRewind());

        string Url(string servers, string query) => $"postgres://{own.Username}:{own.Password}@{servers}/{own.Database}{query}";
    }

    [Fact]
    public async Task A_node_is_not_ready_while_its_server_takes_no_writes()
    {
        using var site = await Site.On(postgres);
        var node = await site.Add().Launch().Ready();
        try
        {
            await Configure("SET default_transaction_read_only = on");
            await Wait.Until("it is not ready", async () => !await node.IsReady());
        }
        finally
        {
            await Configure("RESET default_transaction_read_only");
        }

        await Scheme.Create(site, await node.Ready(), "writable");

        async Task Configure(string change)
        {
            await site.Query<int>($"ALTER SYSTEM {change}");
            await site.Query<bool>("SELECT pg_reload_conf()");
        }
    }
}
