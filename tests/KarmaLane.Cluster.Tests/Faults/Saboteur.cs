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
        _ => CutInSettlement(),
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
        foreach (var each in clients.Where(each => !each.ClosesDays)) each.Rest();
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

    private async Task<Node> Strike(bool inSettlement, Action<Node> harm)
    {
        await using var held = inSettlement ? await HeldSettlement.Begin(site, afterPostings: random.Next(2) == 0) : null;
        var victim = held is null ? AnyNode() : await held.Settler();
        harm(victim);
        return victim;
    }

    private Node AnyNode() => site.Nodes[random.Next(site.Nodes.Count)];
}
