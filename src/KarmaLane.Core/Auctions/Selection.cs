using System.Numerics;

namespace KarmaLane.Core.Auctions;

/// <summary>Quickselect: finds the bid of a given rank in linear time.</summary>
internal static class Selection
{
    /// <summary>
    /// Puts higher bids before, and lower bids after, the run of bids equal to the one at <paramref name="rank"/>
    /// (0 is the highest). Returns where that run starts and ends.
    /// </summary>
    public static (int Start, int End) GatherAround(Span<Bid> bids, int rank)
    {
        var (start, end) = (0, bids.Length);
        for (var tries = 4 * BitOperations.Log2((uint)bids.Length) + 4; ; tries--)
        {
            var open = bids[start..end];

            // Bids can be arranged to defeat the choice of pivot. Sorting what is left bounds the harm.
            if (tries == 0) open.Sort(static (left, right) => right.Amount.CompareTo(left.Amount));
            var pivot = tries == 0 ? bids[rank].Amount.Micro : PivotFor(open, rank - start);

            var higher = start + MoveToFront(open, above: pivot);
            if (rank < higher)
            {
                end = higher;
                continue;
            }

            var tied = higher + MoveToFront(bids[higher..end], above: pivot - 1);
            if (rank < tied) return (higher, tied);
            start = tied;
        }
    }

    // Swaps always and counts by arithmetic: a branch on random bids would be mispredicted half the time.
    private static int MoveToFront(Span<Bid> bids, long above)
    {
        var moved = 0;
        for (var i = 0; i < bids.Length; i++)
        {
            var bid = bids[i];
            bids[i] = bids[moved];
            bids[moved] = bid;
            moved += bid.Amount.Micro > above ? 1 : 0;
        }

        return moved;
    }

    // In a large auction, an evenly spaced sample tells roughly where the rank lies. Aiming a little toward the middle
    // leaves the rank on the smaller side, so that the next round is short.
    private static long PivotFor(Span<Bid> bids, int rank)
    {
        const int Sample = 128;
        const int Margin = 8;
        if (bids.Length < 32 * Sample) return MedianOfThree(bids);

        var stride = bids.Length / Sample;
        Span<long> amounts = stackalloc long[Sample];
        for (var i = 0; i < Sample; i++) amounts[i] = bids[i * stride].Amount.Micro;
        amounts.Sort();
        var place = rank / stride;
        return amounts[^(1 + (place < Sample / 2 ? place + Margin : Math.Min(place, Sample) - Margin))];
    }

    // Taken at the quartiles: after a round on bids that were in order, the ends hold extremes.
    private static long MedianOfThree(Span<Bid> bids)
    {
        var (first, middle, last) = (AmountAt(bids, 1), AmountAt(bids, 2), AmountAt(bids, 3));
        return Math.Max(Math.Min(first, middle), Math.Min(Math.Max(first, middle), last));
    }

    private static long AmountAt(Span<Bid> bids, int quartile) => bids[bids.Length * quartile / 4].Amount.Micro;
}
