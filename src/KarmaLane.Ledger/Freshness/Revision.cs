namespace KarmaLane.Ledger.Freshness;

/// <summary>
/// How far something has moved on. A database that went back rises through the same numbers again, with other contents,
/// so numbers compare only within one epoch.
/// </summary>
public readonly record struct Revision(long Epoch, long Number)
{
    /// <summary>Whether state of this revision may answer a request that has seen the other.</summary>
    public bool Covers(Revision seen) => Epoch == seen.Epoch && Number >= seen.Number;
}

public readonly record struct SchemeRevision(int Id, Revision Revision);
