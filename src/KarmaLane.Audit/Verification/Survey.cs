using KarmaLane.Audit.Export;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Proofs;
using KarmaLane.Audit.Replay;
using KarmaLane.Audit.Signing;
using KarmaLane.Core;
using NodaTime;

namespace KarmaLane.Audit.Verification;

/// <summary>A first pass over the entries alone, for their roots, the log's keys, and the auctions that a replay must remember.</summary>
internal sealed class Survey
{
    private const int MaxRemembered = 1_000_000;

    public Survey(RowReader entries, Checkpoint checkpoint, long? earlierSize)
    {
        var (origin, size, _) = checkpoint;
        using var hasher = new TreeHasher();
        var (tree, remembered) = (new Frontier(0, []), 0);
        while (true)
        {
            if (tree.Size == earlierSize) EarlierRoot = tree.Root(hasher);
            if (tree.Size == size) break;

            var body = entries.Read();
            var happened = Parsing.EntryOf(body, $"Entry {tree.Size}").Event;
            if (happened is KeySet or Refunded or CapacitySet && ++remembered > MaxRemembered)
            {
                throw Fault.Of($"The log has more keys, refunds and changes of capacity than this program's limit of {MaxRemembered}.");
            }

            Remember(tree.Size, happened, origin);
            tree.Add(hasher.Leaf(body), hasher);
        }

        Fault.Unless(entries.AtEnd, $"The file {ExportFormat.EntriesFile} goes on after the {size} entries that the checkpoint signs.");
        Root = tree.Root(hasher);
    }

    public Hash Root { get; }

    /// <summary>The root that the log had at the earlier size, if it has reached that size.</summary>
    public Hash? EarlierRoot { get; }

    public List<(long Index, VerifierKey Key)> Keys { get; } = [];

    public HashSet<(LocalDate Date, string Auction)> RefundedAuctions { get; } = [];

    private void Remember(long index, LogEvent happened, string origin)
    {
        if (happened is Refunded refund && Text.FaultInId(refund.Auction) is null) RefundedAuctions.Add((refund.Date, refund.Auction));
        if (happened is KeySet set && VerifierKey.TryParse(set.Key, out var key) && key.Name == origin) Keys.Add((index, key));
    }
}
