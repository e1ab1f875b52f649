using System.Diagnostics;
using System.Text.RegularExpressions;
using Npgsql;

namespace KarmaLane.Cluster.Tests;

/// <summary>Two nodes behind real nginx, with the configuration that is shipped.</summary>
public sealed class ProxyTests(Postgres postgres)
{
    private static readonly string Shipped = File.ReadAllText($"{Checkout.Root}/deploy/nginx.conf");

    [Fact]
    public void One_worker_can_carry_every_event_stream_and_request_that_two_nodes_take()
    {
        const int Carried = 2 * 2 * (20_000 + 10_000);

        Assert.InRange(Setting("worker_connections"), Carried, Setting("worker_rlimit_nofile"));

        static int Setting(string name) => int.Parse(Regex.Match(Shipped, $@"{name} (\d+);").Groups[1].Value, provider: null);
    }

    [Fact]
    public Task A_lock_held_for_a_minute_stops_no_bid_plan_or_recommendation()
    {
        LongRun.SkipUnlessRequested();
        return HoldTheLock(Shipped, TimeSpan.FromSeconds(60));
    }

    [Fact]
    public Task Requests_that_time_out_on_a_lock_do_not_take_the_nodes_away_from_others() =>
        HoldTheLock(Shipped.Replace("proxy_read_timeout 25s", "proxy_read_timeout 4s"), TimeSpan.Zero);

    /// <summary>Holds it for that long, and at least until a node has itself turned away a change that needs it.</summary>
    private async Task HoldTheLock(string configuration, TimeSpan time)
    {
        var program = Installed.Program("nginx");
        using var site = await Site.On(postgres);
        var nodes = await Task.WhenAll(new[] { site.Add(), site.Add() }.Select(node => node.Launch().Ready()));
        var (scheme, proxy) = (await Scheme.Create(site, nodes[0], "proxied"), site.AddPlain());
        await scheme.BidAll(nodes[1], 0);
        await nodes[1].Ask("PUT", $"{scheme.Path}/commuters/c0/plan", new { }, scheme.AppKey);
        using var nginx = await Start(program, configuration, site, proxy);

        await using (var holder = new NpgsqlConnection(postgres.Address(site.Address.Database!).ConnectionString))
        {
            await holder.OpenAsync();
            await using var hold = new NpgsqlCommand("BEGIN; SELECT FROM ledger.schemes FOR UPDATE", holder);
            await hold.ExecuteNonQueryAsync();

            var (held, direct) = (Stopwatch.StartNew(), nodes[0].Send("PUT", $"{scheme.Path}/commuters/c1", new { }));
            var queued = Task.WhenAll(Enumerable.Range(0, 12).Select(_ => proxy.Send("PUT", $"{scheme.Path}/commuters/c1", new { })));
            for (; held.Elapsed < time || !direct.IsCompleted; await Task.Delay(100))
            {
                var plan = new { sun = new { auction = "am8", urgency = 0.5 } };
                var answers = await Task.WhenAll(
                    proxy.Send("PUT", scheme.BidPath(0, 0), new { auction = "am7", amount = 1 }, scheme.AppKey),
                    proxy.Send("PUT", $"{scheme.Path}/commuters/c0/plan", plan, scheme.AppKey),
                    proxy.Send("GET", scheme.AdvicePath(0), key: scheme.AppKey));
                Assert.All(answers, answer => Assert.True(answer.Status == 200, $"After {held.Elapsed}: {answer}"));
            }

            Assert.Equal(503, (await direct).Status);
            Assert.All(await queued, answer => Assert.Equal((503, "unavailable"), (answer.Status, answer["code"])));
        }

        await scheme.Settle(proxy, 0);
    }

    private static async Task<Running> Start(string program, string configuration, Site site, Node proxy)
    {
        configuration = configuration
            .Replace("172.29.84.11:8080", $"127.0.0.1:{site.Nodes[0].Port}")
            .Replace("172.29.84.12:8080", $"127.0.0.1:{site.Nodes[1].Port}")
            .Replace("listen 8080", $"listen 127.0.0.1:{proxy.Port}")
            .Replace("/dev/stdout", $"{site.Folder}/access.log")
            .Replace("/tmp/nginx", $"{site.Folder}/nginx");
        Assert.All(Regex.Matches(configuration, @"(?m)^\s*server (\S+):\d+"), server => Assert.Equal("127.0.0.1", server.Groups[1].Value));
        await File.WriteAllTextAsync($"{site.Folder}/nginx.conf", configuration);

        // One process, so that ending it leaves no worker behind.
        var nginx = new Running(program, ["-e", "stderr", "-c", $"{site.Folder}/nginx.conf", "-g", "daemon off; master_process off;"]);
        await Wait.Until("nginx is up", async () => nginx.HasExited || await proxy.IsReady());
        Assert.False(nginx.HasExited, nginx.Output);
        return nginx;
    }
}
