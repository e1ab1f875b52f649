using System.Collections.Concurrent;
using KarmaLane.Ledger.Storage;

namespace KarmaLane.Ledger.Days;

/// <summary>Remembers who won on the day last asked about in each scheme, so that every lane's permits cost one reading of it.</summary>
public sealed class Winners
{
    private readonly ConcurrentDictionary<int, (long Entry, ILookup<string?, int> ByAuction)> _last = new();

    /// <param name="entry">The day's settlement.</param>
    internal async Task<int[]> Of(LedgerContext context, int scheme, long entry, string auction)
    {
        if (!_last.TryGetValue(scheme, out var day) || day.Entry != entry)
        {
            _last[scheme] = day = (entry, await context.ReadLines(scheme, entry).Where(line => line.Won).ToLookupAsync(line => line.Auction, line => line.Account));
        }

        return [.. day.ByAuction[auction]];
    }
}
