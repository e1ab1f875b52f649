using System.Text.Json.Serialization;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Roster;
using KarmaLane.Core.Schemes;
using KarmaLane.Grains.Cluster;
using Roster = KarmaLane.People.Roster.Commuters;

namespace KarmaLane.Grains.Commuters;

/// <param name="WinChance">The share of the auction's last 20 settled days on which this bid would have won.</param>
public sealed record Recommendation(
    LocalDate Day, Karma Bid, Karma Balance, double Multiplier, double? WinChance, string Explanation)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Round { get; init; }

    /// <summary>The operator's reason, if the lane is closed that day. An app should then invite no bid.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Closed { get; init; }
}

/// <summary>The way to commuters' grains, from any node.</summary>
public sealed class CommuterClient
{
    // Enough to fill a group. With more, the calls outlive collections, and their garbage settles among the grains.
    private static readonly ParallelOptions InFlight = new() { MaxDegreeOfParallelism = 256 };

    private readonly IGrainFactory _grains;
    private readonly MembershipStore _members;
    private readonly CommuterCache _cache;

    internal CommuterClient(IGrainFactory grains, MembershipStore members, CommuterCache cache) =>
        (_grains, _members, _cache) = (grains, members, cache);

    public async ValueTask<Outcome<Recommendation>> Recommend(
        SchemeState scheme, string commuter, string auction, Urgency urgency)
    {
        if (Details.FaultInId(commuter) is not null) return Roster.NotFound(commuter);
        var (epoch, revision) = scheme.Revision;
        var reply = _cache.Find(scheme, commuter)?.Recommend(auction, urgency)
            ?? await _grains.Commuter(scheme.Id, commuter).Recommend(revision, auction, urgency, epoch);
        if (reply.Value is not { } advice) return reply.Refusal!;
        var record = scheme.Advisor.History.RecordOf(auction, advice.Bid);
        var closed = scheme.WhyClosed(advice.Day, auction);
        var (chance, explanation) = closed is null
            ? (record.Chance, record.Explain(advice.Bid))
            : (0, $"This lane is closed on {advice.Day.ToIso()}, so no bid can win it. The reason: {closed}");
        return new Recommendation(advice.Day, advice.Bid, advice.Balance, advice.Multiplier, chance, explanation)
        {
            Round = RoundOf(scheme, auction),
            Closed = closed,
        };
    }

    /// <summary>Answers only once the bid is durable.</summary>
    public async ValueTask<Outcome<PlacedBid>> Place(SchemeState scheme, string commuter, Offer offer)
    {
        if (offer.Amount is null == offer.Urgency is null)
        {
            return Refusal.Invalid("amount", "or \"urgency\" is required, and not both");
        }

        if (offer.Amount < Karma.Zero) return Refusal.Invalid("amount", "cannot be negative");
        if (Details.FaultInId(commuter) is not null) return Roster.NotFound(commuter);
        var (epoch, revision) = scheme.Revision;
        var reply = await _grains.Commuter(scheme.Id, commuter).PlaceBid(revision, offer, _members.View, epoch);
        if (reply.Refusal is { } refusal) return refusal;
        return new PlacedBid(offer.Day, offer.Auction, reply.Value)
        {
            Round = RoundOf(scheme, offer.Auction),
            Replaced = reply.Replaced,
        };
    }

    /// <summary>Takes back the round's bid, and keeps a plan or a dated trip from bidding in its place.</summary>
    public async ValueTask<Refusal?> Withdraw(SchemeState scheme, string commuter, DayRound round)
    {
        if (Details.FaultInId(commuter) is not null) return Roster.NotFound(commuter);

        var (epoch, revision) = scheme.Revision;
        var grain = _grains.Commuter(scheme.Id, commuter);
        return (await grain.Withdraw(revision, round.Date, _members.View, epoch, round.Index)).Refusal;
    }

    /// <summary>Places many bids, each on its own merits. One commuter's bids apply in order, so the last one stands.</summary>
    public async Task<Outcome<PlacedBid>[]> PlaceAll(
        SchemeState scheme, IReadOnlyList<(string Commuter, Outcome<Offer> Offer)> bids)
    {
        var outcomes = new Outcome<PlacedBid>[bids.Count];
        Refusal? away = null;
        await Parallel.ForEachAsync(bids.Index().GroupBy(bid => bid.Item.Commuter), InFlight, async (own, _) =>
        {
            foreach (var (index, (commuter, offer)) in own)
            {
                // Once the service is found to be away, the rest need not each wait to find out.
                outcomes[index] = offer.Refusal ?? away ?? await Place(scheme, commuter, offer.Value);
                if (outcomes[index].Refusal is { Code: RefusalCode.Unavailable } refusal) away = refusal;
            }
        });
        return outcomes;
    }

    private static string? RoundOf(SchemeState scheme, string auction) =>
        scheme.IndexOf(auction) is { } index ? scheme.Rules.Auctions[index].Round : null;
}
