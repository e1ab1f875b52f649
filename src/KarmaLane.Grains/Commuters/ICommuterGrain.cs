using KarmaLane.Core.Pacing;
using Orleans.CodeGeneration;

namespace KarmaLane.Grains.Commuters;

/// <summary>A bid as a commuter makes it: an amount, or else an urgency for their strategy to turn into one.</summary>
[GenerateSerializer, Immutable, Alias("Offer")]
public sealed record Offer(LocalDate Day, string Auction, Karma? Amount, Urgency? Urgency);

[GenerateSerializer, Immutable, Alias("Advice")]
internal sealed record Advice(LocalDate Day, Karma Bid, Karma Balance, double Multiplier);

/// <param name="Replaced">The other auction, if any, in which the commuter had a bid.</param>
[GenerateSerializer, Immutable, Alias("Accepted")]
internal sealed record Accepted(Karma Amount, string? Replaced);

/// <summary>
/// Each call names the scheme's revision that its caller saw, and is answered from state at least that new. A change also names
/// its caller's view of the cluster, for the fence on bids. Arguments travel by position,
/// and nodes of two releases meet in an upgrade, so new ones go last.
/// </summary>
[Alias("Commuter"), Version(1)]
internal interface ICommuterGrain : IGrainWithStringKey
{
    [Alias("Recommend")]
    ValueTask<Reply<Advice>> Recommend(long revision, string auction, [Immutable] Urgency urgency, long epoch);

    [Alias("Bid")]
    ValueTask<Reply<Accepted>> Bid(long revision, Offer offer, int view, long epoch);

    /// <summary>What a node of release 1 calls in place of <see cref="Bid"/>.</summary>
    [Alias("PlaceBid")]
    ValueTask<Reply<Karma>> PlaceBid(long revision, Offer offer, int view, long epoch);

    [Alias("Withdraw")]
    ValueTask<Reply<bool>> Withdraw(long revision, [Immutable] LocalDate day, int view, long epoch, int round);
}
