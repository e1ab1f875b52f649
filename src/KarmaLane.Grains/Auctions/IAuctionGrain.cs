using KarmaLane.Core.Auctions;
using Orleans.CodeGeneration;
using Orleans.Concurrency;

namespace KarmaLane.Grains.Auctions;

[GenerateSerializer, Immutable, Alias("Bidders")]
internal sealed record Bidders(int Placed, int Planned, DateTimeOffset CountedAt);

[GenerateSerializer, Immutable, Alias("Cleared")]
internal sealed record Cleared(Karma? Price, Bid[] Winners);

/// <summary>The version keeps these calls off the silos of an earlier release, during an upgrade.</summary>
[Alias("Auction"), Version(1)]
internal interface IAuctionGrain : IGrainWithStringKey
{
    /// <param name="waits">If not, the answer is the last count, or null, and a new one is made in the background.</param>
    [Alias("CountBidders")]
    Task<Reply<Bidders?>> CountBidders([Immutable] Revision seen, bool waits);

    /// <param name="bids">Handed over: the grain reorders them.</param>
    [Alias("Clear"), ResponseTimeout("00:00:20")]
    Task<Cleared> Clear([Immutable] Bid[] bids, int capacity, string seed);

    /// <summary>Names the winners once their settlement has committed. If this is lost, they are read from the log.</summary>
    [Alias("Award"), OneWay]
    Task Award(long epoch, Cleared cleared);

    /// <returns>Their accounts, in rising order.</returns>
    [Alias("Winners")]
    Task<Reply<int[]>> Winners([Immutable] Revision seen);

    /// <summary>Nobody may pass before the round has settled.</summary>
    [Alias("Allows")]
    Task<Reply<bool>> Allows([Immutable] Revision seen, string? plate, string? tag);
}
