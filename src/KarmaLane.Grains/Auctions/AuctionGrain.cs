using KarmaLane.Core;
using KarmaLane.Core.Auctions;

namespace KarmaLane.Grains.Auctions;

[GenerateSerializer, Immutable, Alias("Cleared")]
internal sealed record Cleared(Karma? Price, Bid[] Winners);

[Alias("Auction")]
internal interface IAuctionGrain : IGrainWithStringKey
{
    /// <param name="bids">Handed over: the grain reorders them.</param>
    [Alias("Clear"), ResponseTimeout("00:00:20")]
    Task<Cleared> Clear([Immutable] Bid[] bids, int capacity, string seed);
}

/// <summary>Clears one auction on one day. A day's auctions clear side by side, on whichever silos their grains are.</summary>
internal sealed class AuctionGrain : Grain, IAuctionGrain
{
    public Task<Cleared> Clear(Bid[] bids, int capacity, string seed)
    {
        var clearing = Clearing.Of(bids, capacity, Seed.FromHex(seed));
        return Task.FromResult(new Cleared(clearing.Price, clearing.Winners.ToArray()));
    }
}
