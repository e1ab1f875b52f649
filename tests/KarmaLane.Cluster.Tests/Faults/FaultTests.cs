using System.Diagnostics;
using System.Globalization;

namespace KarmaLane.Cluster.Tests.Faults;

/// <summary>Each kind of fault once, or as many as KARMALANE_FAULTS says. The seed fixes the faults and the bids, but not the timing.</summary>
public sealed class FaultTests(Postgres postgres, ITestOutputHelper output) : IClassFixture<Postgres>
{
    private static readonly Fault[] Kinds = Environment.GetEnvironmentVariable("KARMALANE_FAULT_KINDS") is { Length: > 0 } chosen
        ? [.. chosen.Split(',').Select(Enum.Parse<Fault>)]
        : Enum.GetValues<Fault>();

    // After one of each, faults are dealt from this pack, which has fewer of the kinds that take longest.
    private static readonly Fault[] Pack =
    [
        .. Kinds, .. Kinds.Except([Fault.KillAll, Fault.FreezeInSettlement, Fault.Rewind]),
        Fault.Kill, Fault.KillInSettlement,
        .. Enumerable.Repeat<Fault[]>([Fault.CrashDatabase, Fault.CutConnections, Fault.CutInSettlement], 11).SelectMany(quick => quick),
    ];

    [Fact]
    public async Task No_fault_loses_a_bid_or_settles_a_day_twice_and_service_returns_by_itself()
    {
        var (count, seed) = (Number("KARMALANE_FAULTS") ?? Kinds.Length, Number("KARMALANE_FAULT_SEED") ?? 1);
        var (random, clock) = (new Random(seed), Stopwatch.StartNew());
        using var site = await Site.On(postgres);
        Report($"{count} faults, seed {seed}, {Running.KarmaLane}, logs in {site.Folder}");

        var nodes = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => site.Add().Launch().Ready()));
        Clients[] clients =
        [
            new(site, await Scheme.Create(site, nodes[0], "short-days", commuters: 12), closesDays: true),
            new(site, await Scheme.Create(site, nodes[1], "long-days", commuters: 12), closesDays: false),
        ];

        List<(Fault Kind, TimeSpan Recovery)> done = [];
        foreach (var fault in Deal(random).Take(count).ToList())
        {
            try
            {
                done.Add((fault, await Round(site, clients, fault, new Random(random.Next()))));
                Report($"{done.Count,4} {fault,-18} back in {done[^1].Recovery.TotalSeconds,4:0.0} s, checked at {clock.Elapsed:hh\\:mm\\:ss}");
            }
            catch (Exception error)
            {
                Report($"FAILED at fault {done.Count + 1}, {fault}: {error.Message}");
                foreach (var node in nodes) Report($"Node {node.Port}:\n{string.Join('\n', node.Process.Lines.TakeLast(20))}");
                throw;
            }
        }

        Summarise(done, [.. clients.Select(each => each.Witness)], clock.Elapsed);
        Assert.DoesNotContain(done, each => each.Recovery > Promised(each.Kind));
    }

    private static TimeSpan Promised(Fault fault) =>
        TimeSpan.FromSeconds(fault is Fault.Rewind or Fault.Standby or Fault.Failover ? 45 : 30);

    private static int? Number(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    private static IEnumerable<Fault> Deal(Random random)
    {
        for (Fault[] hand = [.. Kinds]; ; hand = [.. Pack.Where(Kinds.Contains)])
        {
            random.Shuffle(hand);
            foreach (var fault in hand) yield return fault;
        }
    }

    private async Task<TimeSpan> Round(Site site, Clients[] clients, Fault fault, Random random)
    {
        var saboteur = new Saboteur(postgres, site, clients, random);
        var lastRewind = await site.LastRewind();
        foreach (var each in clients) each.Start(random);
        TimeSpan recovery;
        try
        {
            await Task.Delay(random.Next(500, 1_500));
            recovery = await saboteur.Inflict(fault);
        }
        finally
        {
            await Task.WhenAll(clients.Select(each => each.Rest()));
        }

        await Task.WhenAll(clients.Select(each => each.CloseAndCheck(new Random(random.Next()))));
        Assert.Empty(await site.Query<string>("SELECT fault FROM service.self_checks WHERE fault IS NOT NULL"));
        Assert.Equal(fault == Fault.Rewind, await site.LastRewind() != lastRewind);
        return recovery;
    }

    private void Summarise(List<(Fault Kind, TimeSpan Recovery)> done, Witness[] witnesses, TimeSpan elapsed)
    {
        Report("\n| Fault | Times | Median recovery | Worst |\n|---|--:|--:|--:|");
        foreach (var kind in done.GroupBy(each => each.Kind, each => each.Recovery).OrderBy(kind => kind.Key)) Row($"{kind.Key}", kind);
        Row("All", done.Select(each => each.Recovery));
        Report(
            $"\n{witnesses.Sum(each => each.Acknowledged):N0} bids acknowledged, {witnesses.Sum(each => each.Refused):N0} refused, "
            + $"{witnesses.Sum(each => each.BalancesRead):N0} balances read and {witnesses.Sum(each => each.DaysSettled):N0} days settled, in {elapsed:hh\\:mm\\:ss}. "
            + $"Every check held. Late recoveries: {done.Count(each => each.Recovery > Promised(each.Kind))}.");

        void Row(string name, IEnumerable<TimeSpan> recoveries)
        {
            var seconds = recoveries.Select(each => each.TotalSeconds).Order().ToList();
            Report($"| {name} | {seconds.Count} | {(seconds[seconds.Count / 2] + seconds[(seconds.Count - 1) / 2]) / 2:0.0} s | {seconds[^1]:0.0} s |");
        }
    }

    private void Report(string line)
    {
        output.WriteLine(line);
        if (Environment.GetEnvironmentVariable("KARMALANE_FAULT_REPORT") is { Length: > 0 } file) File.AppendAllLines(Path.GetFullPath(file, Checkout.Root), [line]);
    }
}
