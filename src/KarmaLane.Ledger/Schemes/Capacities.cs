namespace KarmaLane.Ledger.Schemes;

/// <summary>Fewer places, or none, over a range of dates, both ends included.</summary>
/// <param name="Id">Its place in the log.</param>
/// <param name="Auctions">Null for all.</param>
public sealed record Closure(long Id, LocalDate From, LocalDate To, IReadOnlyList<string>? Auctions, int Capacity, string Reason)
{
    public bool Covers(LocalDate date, string auction) => From <= date && date <= To && Auctions?.Contains(auction) != false;
}

/// <summary>The places that an auction has on one date, in place of its usual number.</summary>
public sealed record ChangedCapacity(long Entry, int Capacity, string Reason);

/// <summary>A lane that was shut after its cut-off, which ended its permits.</summary>
public sealed record Shutting(Instant At, string Reason);

/// <summary>The closures and single changes of capacity that lie ahead.</summary>
public sealed class Capacities
{
    private readonly Dictionary<(LocalDate Date, string Auction), ChangedCapacity> _single = [];
    private readonly List<Closure> _closures = [];

    /// <param name="log">In order.</param>
    internal Capacities(IEnumerable<NotedEntry> log)
    {
        foreach (var (entry, reason) in log)
        {
            switch (entry.Event)
            {
                case CapacitySet set:
                    _single[(set.Date, set.Auction)] = new ChangedCapacity(entry.Index, set.Capacity, reason);
                    break;
                case ClosureSet set:
                    _closures.Add(new Closure(entry.Index, set.From, set.To, set.Auctions, set.Capacity, reason));
                    break;
                case ClosureLifted lifted:
                    _closures.RemoveAll(closure => closure.Id == lifted.Closure);
                    break;
            }
        }
    }

    /// <summary>In the order in which they were made.</summary>
    public IReadOnlyList<Closure> Closures => _closures;

    public IReadOnlyDictionary<(LocalDate Date, string Auction), ChangedCapacity> SingleChanges => _single;

    /// <summary>Where several apply, the last to be made holds.</summary>
    public ChangedCapacity? On(LocalDate date, string auction)
    {
        var single = _single.GetValueOrDefault((date, auction));
        for (var i = _closures.Count - 1; i >= 0 && !(single?.Entry > _closures[i].Id); i--)
        {
            if (_closures[i].Covers(date, auction)) return new(_closures[i].Id, _closures[i].Capacity, _closures[i].Reason);
        }

        return single;
    }
}
