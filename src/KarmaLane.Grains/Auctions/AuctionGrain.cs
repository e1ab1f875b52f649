using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Grains.Wire;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Bidding;
using NodaTime;
using Orleans.Concurrency;

namespace KarmaLane.Grains.Auctions;

/// <summary>One auction on one day. It is reentrant, so that bids keep arriving, and gather into a group, while one is being written.</summary>
[Reentrant]
internal sealed class AuctionGrain(SealedBids book) : Grain, IAuctionGrain
{
    private static readonly Reply<bool> Placed = true;

    private int _scheme;
    private LocalDate _day;
    private bool _closed;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        (_scheme, _day) = GrainKeys.ParseAuction(this.GetPrimaryKeyString());
        return Task.CompletedTask;
    }

    public async ValueTask<Reply<bool>> Place(SealedBid bid)
    {
        if (_closed) return Refusals.DayClosed(_day);
        var refusal = await book.Record(_scheme, _day, bid);
        _closed |= refusal is { Code: RefusalCode.DayClosed };
        return refusal ?? Placed;
    }

    public Task<Cleared> Clear(Bid[] bids, int capacity, string seed)
    {
        _closed = true;
        var clearing = Clearing.Of(bids, capacity, Seed.FromHex(seed));
        return Task.FromResult(new Cleared(clearing.Price, clearing.Winners.ToArray()));
    }
}
