using KarmaLane.Cluster.Tests.Faults;

namespace KarmaLane.Cluster.Tests;

/// <summary>From release 1, built from the project's history, to this checkout.</summary>
public sealed class UpgradeTests(Postgres postgres, ITestOutputHelper output)
{
    [Fact]
    public async Task Nodes_are_replaced_one_at_a_time_while_clients_bid_and_days_close()
    {
        var released = await Release1();
        using var site = await Site.On(postgres);
        var (owner, limited) = await site.CreateRoles();
        await Run(released, "migrate", "--database", owner, "--grant", $"node_{site.Address.Database}");
        string[] options = ["--database", limited, "--data", site.Data];
        Node[] nodes = [site.AddPlain(options), site.AddPlain(options), site.AddPlain([.. options, "--role", "api"])];
        foreach (var node in nodes) node.Program = released;
        await Task.WhenAll(nodes.Select(node => node.Launch().Ready()));

        var random = new Random(1);
        Clients[] clients =
        [
            new(site, await Scheme.Create(site, nodes[0], "short-days", commuters: 12), closesDays: true),
            new(site, await Scheme.Create(site, nodes[1], "long-days", commuters: 12), closesDays: false),
        ];
        foreach (var each in clients) await each.CloseAndCheck(random);
        var roadside = await Roadside.Create(site, nodes[0]);
        await roadside.SettleAndCheck(nodes[0]);

        await WhileClientsWork(() => Run(released, ["backup", $"{site.Folder}/backup.zip", .. options]));
        await WhileClientsWork(() => Running.Command(0, "migrate", "--database", owner, "--grant", $"node_{site.Address.Database}"));
        foreach (var node in nodes) await WhileClientsWork(() => Replace(node));

        Assert.Equal(0, await site.LastRewind());
        Assert.Empty(await site.Query<string>("SELECT fault FROM service.self_checks WHERE fault IS NOT NULL"));
        output.WriteLine(
            $"{clients.Sum(each => each.Witness.Acknowledged)} bids were acknowledged, and all that stood were counted, "
            + $"over {clients.Sum(each => each.Witness.DaysSettled)} days.");

        async Task WhileClientsWork(Func<Task> step)
        {
            foreach (var each in clients) each.Start(random);
            var stepping = step();
            await Task.WhenAll(stepping, roadside.AskDuring(stepping));
            var since = System.Diagnostics.Stopwatch.GetTimestamp();
            await Task.Delay(3_000);
            await Wait.Until("every client is served", () => clients.All(each => each.AllServedSince(since)));
            await Task.WhenAll(clients.Select(each => each.Rest()));
            foreach (var each in clients) await each.CloseAndCheck(random);
            await roadside.SettleAndCheck(nodes[random.Next(nodes.Length)]);
        }
    }

    [Theory]
    [InlineData("release 1"), InlineData("this checkout")]
    public async Task A_node_never_settles_a_scheme_under_a_rule_that_it_does_not_know(string version)
    {
        var program = version == "release 1" ? await Release1() : Running.KarmaLane;
        using var site = await Site.On(postgres);
        var node = site.Add();
        node.Program = program;
        var scheme = await Scheme.Create(site, await node.Launch().Ready(), "newer");
        await scheme.BidAll(node, 0);

        // What a later release would write: its rules, and then the seal.
        await site.Query<int>("""
            WITH added AS (
                INSERT INTO ledger.entries (scheme_id, position, kind, day, at, body, salt_key, note, subtrees)
                SELECT scheme_id, (SELECT max(position) + 1 FROM ledger.entries), kind, day, at,
                       convert_to(replace(convert_from(body, 'UTF8'), '"timeZone"', '"laterRule":1,"timeZone"'), 'UTF8'),
                       salt_key, note, subtrees
                FROM ledger.entries WHERE kind = 'rules' RETURNING position)
            UPDATE service.open_days SET rules = (TABLE added), next_rules = (TABLE added), sealed = true;
            UPDATE ledger.schemes SET revision = revision + 1
            """);

        await Wait.Until("it has tried", () => node.Process.Output.Contains("Background work failed"));
        Assert.Empty(await site.Query<long>("SELECT position FROM ledger.entries WHERE kind = 'settlement'"));
        Assert.Equal([8L], await site.Query<long>("SELECT count(*) FROM service.bids"));
    }

    private static async Task Replace(Node node)
    {
        node.Process.Signal(Signals.Terminate);
        Assert.Equal(0, await node.Process.Exit());
        node.Program = Running.KarmaLane;
        await node.Launch().Ready();
    }

    private static async Task<string> Release1()
    {
        LongRun.SkipUnlessRequested();
        var folder = $"{Checkout.Root}/artifacts/release-1";
        if (File.Exists($"{folder}/program/karmalane")) return $"{folder}/program/karmalane";

        await Run("bash", $"{Checkout.Root}/.ci/build-release");
        await Run("dotnet", "build", $"{folder}/src/KarmaLane.Cli", "--output", $"{folder}/program", "--disable-build-servers");
        return $"{folder}/program/karmalane";
    }

    private static async Task Run(string program, params string[] arguments)
    {
        using var command = new Running(program, arguments);
        Assert.True(await command.Exit(Wait.LongLimit) == 0, command.Output);
    }
}
