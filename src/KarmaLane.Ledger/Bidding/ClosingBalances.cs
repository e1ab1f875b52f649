using System.Collections.Concurrent;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Ledger.Schemes;

namespace KarmaLane.Ledger.Bidding;

/// <summary>
/// The balances that each scheme's last settlement on this node ended with. Under strategy K nothing else about a commuter
/// changes, so until the scheme's next revision they spare every grain a reload.
/// </summary>
public sealed class ClosingBalances
{
    private static readonly Karma Unknown = new(-1);

    private readonly ConcurrentDictionary<int, (Revision Revision, Karma[] Balances)> _kept = new();

    /// <returns>Null where only the database can tell.</returns>
    public Holding? Recall(SchemeState scheme, int account) =>
        _kept.TryGetValue(scheme.Id, out var kept) && kept.Revision == scheme.Revision && !scheme.Advisor.Learns(scheme.Rules.Strategy)
        && account < kept.Balances.Length && kept.Balances[account] is var balance && balance != Unknown
            ? new Holding(account, balance, Strategy: null, Learning: default)
            : null;

    /// <param name="settled">The revision that the settlement made.</param>
    /// <param name="choosers">The accounts that have chosen a strategy of their own.</param>
    internal void Keep(SchemeRevision settled, DayBook book, IEnumerable<int> choosers)
    {
        var balances = new Karma[book.LastAccount + 1];
        for (var account = 1; account < balances.Length; account++) balances[account] = book[account].Enrolled ? book[account].Closing : Unknown;
        foreach (var account in choosers) balances[account] = Unknown;
        _kept[settled.Id] = (settled.Revision, balances);
    }
}
