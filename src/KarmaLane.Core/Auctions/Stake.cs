namespace KarmaLane.Core.Auctions;

/// <summary>One account's part in a day.</summary>
public struct Stake
{
    private short _auctionNumber;

    public Karma Opening { readonly get; internal set; }

    public Karma Bid { readonly get; private set; }

    public Karma Paid { readonly get; internal set; }

    public Karma Gained { readonly get; internal set; }

    public bool Enrolled { readonly get; internal set; }

    public bool Won { readonly get; internal set; }

    public bool Recipient { readonly get; internal set; }

    /// <summary>The auction bid in, by its place in the rules.</summary>
    public readonly int? Auction => HasBid ? _auctionNumber - 1 : null;

    public readonly bool HasBid => _auctionNumber != 0;

    public readonly Karma Closing => Opening - Paid + Gained;

    internal void BidIn(int auction, Karma amount) => (_auctionNumber, Bid) = (checked((short)(auction + 1)), amount);
}
