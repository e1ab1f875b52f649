using KarmaLane.Core.Pacing;
using Orleans.CodeGeneration;

namespace KarmaLane.Grains.Commuters;

/// <summary>A bid as a commuter makes it: an amount, or else an urgency for their strategy to turn into one.</summary>
[GenerateSerializer, Immutable, Alias("Offer")]
public sealed record Offer(LocalDate Day, string Auction, Karma? Amount, Urgency? Urgency);

[GenerateSerializer, Immutable, Alias("Advice")]
internal sealed record Advice(LocalDate Day, Karma Bid, Karma Balance, double Multiplier);

/// <summary>
/// Each call names the scheme's revision that its caller saw, and is answered from state at least that new. A change also names
/// its caller's view of the cluster, for the fence on bids. Nodes of two releases meet in an upgrade, so new arguments go last,
/// and a method keeps its alias and its return type.
/// </summary>
[Alias("Commuter"), Version(1)]
internal interface ICommuterGrain : IGrainWithStringKey
{
    [Alias("Recommend")]
    ValueTask<Reply<Advice>> Recommend(long revision, string auction, [Immutable] Urgency urgency, long epoch);

    [Alias("PlaceBid")]
    ValueTask<Reply<Karma>> PlaceBid(long revision, Offer offer, int view, long epoch);

    [Alias("Withdraw")]
    ValueTask<Reply<bool>> Withdraw(long revision, [Immutable] LocalDate day, int view, long epoch, int round);
}
