namespace KarmaLane.Core.Auctions;

/// <summary>One auction's result: with capacity γ, the γ highest bids win and each pays the (γ+1)th.</summary>
/// <param name="Price">Null when the capacity is 0.</param>
public readonly record struct Clearing(Karma? Price, ReadOnlyMemory<Bid> Winners)
{
    /// <summary>Reorders <paramref name="bids"/> so that the winners come first, and refers to them there.</summary>
    public static Clearing Of(Memory<Bid> bids, int capacity, Seed seed)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(capacity);
        if (capacity == 0) return new(Price: null, Winners: default);
        if (bids.Length <= capacity) return new(Karma.Zero, bids);

        var (firstTied, pastTied) = Selection.GatherAround(bids.Span, rank: capacity);
        if (firstTied < capacity) TieBreak.Draw(bids.Span[firstTied..pastTied], seed);
        return new(bids.Span[capacity].Amount, bids[..capacity]);
    }
}
