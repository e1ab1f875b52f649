namespace KarmaLane.Ledger.Bidding;

/// <summary>
/// The balances that each scheme's last settlement on this node ended with. Under strategy K nothing else about a commuter
/// changes, so until the scheme's next revision they spare every grain a reload.
/// </summary>
internal sealed class ClosingBalances
{
    private static readonly Karma Unknown = new(-1);

    private readonly FreshCache<int, Closing> _closings = new();

    /// <returns>Null where only the database can tell.</returns>
    public Holding? Recall(SchemeState scheme, int account)
    {
        if (_closings.Find(scheme.Id, scheme.Revision) is not { Balances: var balances }) return null;
        if (scheme.Advisor.Learns(scheme.Rules.Strategy)) return null;
        if (account >= balances.Length || balances[account] == Unknown) return null;
        return new Holding(account, balances[account], Strategy: null, Learning: default);
    }

    /// <param name="settled">The revision that the settlement made.</param>
    /// <param name="choosers">The accounts that have chosen a strategy of their own.</param>
    public void Keep(SchemeRevision settled, DayBook book, IEnumerable<int> choosers)
    {
        var balances = new Karma[book.LastAccount + 1];
        for (var account = 1; account < balances.Length; account++)
        {
            balances[account] = book[account].Enrolled ? book[account].Closing : Unknown;
        }

        foreach (var account in choosers) balances[account] = Unknown;
        _closings.Keep(settled.Id, new Closing(settled.Revision, balances));
    }

    private sealed record Closing(Revision Revision, Karma[] Balances) : IHasRevision;
}
