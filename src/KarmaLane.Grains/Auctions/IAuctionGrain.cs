using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Grains.Wire;
using KarmaLane.Ledger.Bidding;

namespace KarmaLane.Grains.Auctions;

[GenerateSerializer, Immutable, Alias("Cleared")]
internal sealed record Cleared(Karma? Price, Bid[] Winners);

[Alias("Auction")]
internal interface IAuctionGrain : IGrainWithStringKey
{
    [Alias("Place")]
    ValueTask<Reply<bool>> Place([Immutable] SealedBid bid);

    /// <param name="bids">Handed over: the grain reorders them.</param>
    [Alias("Clear"), ResponseTimeout("00:00:20")]
    Task<Cleared> Clear([Immutable] Bid[] bids, int capacity, string seed);
}
