using System.Collections.Concurrent;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;

namespace KarmaLane.Ledger.Days;

/// <summary>Remembers who won on the day last asked about in each scheme, so that every lane's permits cost one reading of it.</summary>
public sealed class Winners
{
    private readonly ConcurrentDictionary<int, (long Epoch, long Entry, ILookup<string?, int> ByAuction)> _last = new();

    /// <param name="entry">The day's settlement.</param>
    internal async Task<int[]> Of(LedgerContext context, SchemeState scheme, long entry, string auction)
    {
        if (!_last.TryGetValue(scheme.Id, out var day) || (day.Epoch, day.Entry) != (scheme.Revision.Epoch, entry))
        {
            var won = context.ReadLines(scheme.Id, entry).Where(line => line.Won);
            var byAuction = await won.ToLookupAsync(line => line.Auction, line => line.Account);
            _last[scheme.Id] = day = (scheme.Revision.Epoch, entry, byAuction);
        }

        return [.. day.ByAuction[auction]];
    }
}
