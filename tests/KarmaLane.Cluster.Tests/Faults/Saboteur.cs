using System.Diagnostics;

namespace KarmaLane.Cluster.Tests.Faults;

internal enum Fault
{
    Kill,
    KillInSettlement,
    Freeze,
    FreezeInSettlement,
    KillAll,
    CrashDatabase,
    CutConnections,
    CutInSettlement,
    Rewind,
    Standby,
    Failover,
}

/// <summary>Does one kind of harm to three working nodes, times the recovery, and only then brings back what was lost.</summary>
internal sealed class Saboteur(Postgres postgres, Site site, IReadOnlyList<Clients> clients, Random random)
{
    /// <returns>The time from the loss of a node, or the return of the database, until every client had been served.</returns>
    public Task<TimeSpan> Inflict(Fault fault) => fault switch
    {
        Fault.Kill or Fault.KillInSettlement => Kill(fault == Fault.KillInSettlement),
        Fault.Freeze or Fault.FreezeInSettlement => Freeze(fault == Fault.FreezeInSettlement),
        Fault.KillAll => KillAll(),
        Fault.CrashDatabase => CrashDatabase(),
        Fault.CutConnections => CutConnections(),
        Fault.CutInSettlement => CutInSettlement(),
        Fault.Rewind => Rewind(),
        Fault.Standby => SpellOnStandby(),
        _ => Failover(),
    };

    private async Task<TimeSpan> Recovery()
    {
        var since = Stopwatch.GetTimestamp();
        await Served(since);
        return Stopwatch.GetElapsedTime(since);
    }

    private Task Served(long since) => Wait.Until("every client is served again", () => clients.All(each => each.AllServedSince(since)));

    private async Task<TimeSpan> Kill(bool inSettlement)
    {
        var victim = await Strike(inSettlement, node => node.Kill());
        var recovery = await Recovery();
        await victim.Launch().Ready();
        return recovery;
    }

    private async Task<TimeSpan> Freeze(bool inSettlement)
    {
        var silos = await site.ActiveSilos();
        var victim = await Strike(inSettlement, node => node.Process.Signal(Signals.Stop));
        var recovery = Recovery();

        // Requests pile up in it until a proxy's health check would fail.
        await Task.Delay(1_000);
        victim.Abandon();
        await recovery;
        await Wait.Until("it is declared dead", async () => silos.Except(await site.ActiveSilos()).Any());

        // No later bid may hide what it does with the old requests that it holds.
        foreach (var each in clients.Where(each => !each.ClosesDays)) _ = each.Rest();
        victim.Process.Signal(Signals.Continue);
        await Wait.Until("it has joined again", async () => victim.Process.HasExited || (await site.ActiveSilos()).Count == site.Nodes.Count);
        await victim.Ready();
        return await recovery;
    }

    private async Task<TimeSpan> KillAll()
    {
        foreach (var node in site.Nodes) node.Kill();
        var (since, first) = (Stopwatch.GetTimestamp(), AnyNode());
        await first.Launch().Ready();
        await Served(since);
        var recovery = Stopwatch.GetElapsedTime(since);
        await Task.WhenAll(site.Nodes.Where(node => node != first).Select(node => node.Launch().Ready()));
        return recovery;
    }

    private async Task<TimeSpan> CrashDatabase()
    {
        await postgres.Crash();
        await Task.Delay(random.Next(1_000));
        await postgres.Restart();
        return await Recovery();
    }

    // Silence first, so that some commits are cut off from their answers.
    private async Task<TimeSpan> CutConnections()
    {
        List<Wire> wires = [.. site.Nodes.Select(node => node.Wire)];
        if (random.Next(2) == 0) wires = [AnyNode().Wire];
        wires.ForEach(wire => wire.Silence());
        await Task.Delay(random.Next(1_000));
        wires.ForEach(wire => wire.Cut());
        await Task.Delay(random.Next(1_500));
        wires.ForEach(wire => wire.Mend());
        return await Recovery();
    }

    private async Task<TimeSpan> CutInSettlement()
    {
        var victim = await Strike(inSettlement: true, node => node.Wire.Cut());
        await Task.Delay(random.Next(1_000));
        victim.Wire.Mend();
        return await Recovery();
    }

    private async Task<TimeSpan> Rewind()
    {
        await Task.WhenAll(clients.Select(each => each.Rest()));
        var (copy, rollBack) = (await postgres.Copy(follows: false), clients.Select(each => each.Mark()).ToList());
        var closer = clients.First(each => each.ClosesDays);
        var copied = closer.OpenDay;
        foreach (var each in clients) each.Start(random);

        // Sometimes the copy also lacks a silo that is alive, and has one that is dead.
        if (random.Next(2) == 0) await Kill(inSettlement: false);
        await Wait.Until("two more days have settled", () => closer.OpenDay >= copied + 2);
        await postgres.Crash();
        await Task.WhenAll(clients.Select(each => each.Rest()));
        rollBack.ForEach(forget => forget());

        await copy.InitializeAsync();
        var since = Stopwatch.GetTimestamp();
        await postgres.ReplaceWith(copy);
        foreach (var each in clients) each.Start(random);
        await Wait.Until("every silo has been heard from, and no other is listed", async () =>
        {
            // One whose last heartbeat was lost can write no other until it has joined afresh.
            var heard = await site.Query<bool>(
                "SELECT alive_at > pg_postmaster_start_time() FROM service.cluster_members WHERE status = 3");
            return heard.Count == site.Nodes.Count && !heard.Contains(false);
        });
        await Recovery();
        return Stopwatch.GetElapsedTime(since);
    }

    // Connections to the standby stay open when the name points to the primary again.
    private async Task<TimeSpan> SpellOnStandby()
    {
        await using var standby = await postgres.StartStandby();
        foreach (var wire in site.Nodes.Select(node => node.Wire))
        {
            wire.Detour = standby;
            wire.Cut();
        }

        await Task.Delay(200);
        foreach (var node in site.Nodes) node.Wire.Mend();
        await Task.Delay(random.Next(1_500, 4_000));
        foreach (var node in site.Nodes) Assert.False(await node.IsReady(), "A node is ready on a standby.");

        foreach (var node in site.Nodes) node.Wire.Detour = null;
        return await Recovery();
    }

    // The nodes reach the replica a moment before it is promoted.
    private async Task<TimeSpan> Failover()
    {
        var replica = await postgres.StartStandby();
        await postgres.RequireStandby("*");
        await Served(Stopwatch.GetTimestamp());
        await Task.Delay(random.Next(1_000));

        await postgres.Crash();
        await postgres.ReplaceWith(replica);
        await Task.Delay(random.Next(1_000));
        await postgres.Promote();
        return await Recovery();
    }

    private async Task<Node> Strike(bool inSettlement, Action<Node> harm)
    {
        await using var held = inSettlement ? await HeldSettlement.Begin(site, afterPostings: random.Next(2) == 0) : null;
        var victim = held is null ? AnyNode() : await held.Settler();
        harm(victim);
        return victim;
    }

    private Node AnyNode() => site.Nodes[random.Next(site.Nodes.Count)];
}
