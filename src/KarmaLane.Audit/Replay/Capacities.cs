using KarmaLane.Audit.Log;
using KarmaLane.Core;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Audit.Replay;

/// <summary>Follows the capacity changes and closures that lie ahead. Where several apply, the last logged holds.</summary>
internal sealed class Capacities
{
    private readonly Dictionary<LocalDate, Dictionary<string, (long Entry, int Capacity)>> _overrides = [];
    private readonly SortedDictionary<long, ClosureSet> _closures = [];

    public void Override(Entry entry, CapacitySet change)
    {
        Fault.Unless(change.Date >= entry.Day, $"It changes a capacity on {change.Date.ToIso()}, which is before the open day.");
        Check([change.Auction], change.Capacity);
        _overrides.TryAdd(change.Date, []);
        _overrides[change.Date][change.Auction] = (entry.Index, change.Capacity);
    }

    public void Close(Entry entry, ClosureSet closure)
    {
        Fault.Unless(closure.From >= entry.Day, $"It closes lanes from {closure.From.ToIso()}, which is before the open day.");
        Fault.Unless(closure.From <= closure.To, "Its closure ends before it starts.");
        var ahead = _closures.Values.Count(each => each.To >= entry.Day);
        Fault.Unless(ahead < Limits.Closures, $"More than {Limits.Closures} closures lie ahead.");
        Check(closure.Auctions ?? [], closure.Capacity);
        _closures[entry.Index] = closure;
    }

    public void Lift(Entry entry, ClosureLifted lifted) => Fault.Unless(
        _closures.Remove(lifted.Closure, out var closure) && closure.To >= entry.Day,
        $"Entry {lifted.Closure} is no closure that still holds.");

    /// <summary>Those that replace the rules' own, by auction.</summary>
    public Dictionary<string, int> On(LocalDate date, IEnumerable<AuctionRules> auctions)
    {
        Dictionary<string, int> capacities = [];
        foreach (var id in auctions.Select(auction => auction.Id))
        {
            var single = _overrides.GetValueOrDefault(date)?.GetValueOrDefault(id) ?? default;
            var (entry, closure) = _closures.LastOrDefault(each => each.Value.Covers(date, id));

            // Entry 0 is always the key, so 0 stands for neither.
            if (entry != single.Entry) capacities[id] = entry > single.Entry ? closure.Capacity : single.Capacity;
        }

        return capacities;
    }

    /// <summary>Only a settlement makes a date past. Until anyone joins, the open day can move back.</summary>
    public void Forget(LocalDate settled)
    {
        _overrides.Remove(settled);
        foreach (var (past, _) in _closures.Where(each => each.Value.To <= settled).ToList()) _closures.Remove(past);
    }

    private static void Check(IEnumerable<string> auctions, int capacity)
    {
        foreach (var auction in auctions)
        {
            if (Text.FaultInId(auction) is { } fault) throw Fault.Of($"The auction's id {fault}.");
        }

        if (SchemeChecks.OfCapacity("capacity", capacity) is { } refusal) throw Fault.Of(refusal.Message);
    }
}
