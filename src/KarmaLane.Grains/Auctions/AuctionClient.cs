using KarmaLane.Core.Schemes;
using KarmaLane.Ledger;
using KarmaLane.Road.Permits;

namespace KarmaLane.Grains.Auctions;

/// <summary>The way to auctions' grains, from any node.</summary>
public sealed class AuctionClient
{
    private const int CountedAtOnce = 4_096;

    private readonly IGrainFactory _grains;
    private readonly PermitLists _permits;

    internal AuctionClient(IGrainFactory grains, PermitLists permits) => (_grains, _permits) = (grains, permits);

    /// <summary>Of the open day's auctions that have yet to settle.</summary>
    /// <returns>Null while a large scheme is being counted in the background, or no silo answers.</returns>
    public async Task<Turnout?> TurnoutOf(SchemeState scheme, int commuters)
    {
        if (scheme.Ended) return null;
        var counting = scheme.Rules.Auctions.Where(auction => scheme.Rules.RoundOf(auction) >= scheme.Open.Index).ToDictionary(
            auction => auction.Id,
            auction => Grain(scheme, scheme.OpenDay, auction.Id).CountBidders(scheme.Revision, commuters <= CountedAtOnce));
        try
        {
            var counts = await Task.WhenAll(counting.Values);
            if (counts.Any(count => count.Value is null)) return null;

            var at = counts.Min(count => count.Value!.CountedAt);
            var demands = counts.Select(count => new Demand(count.Value!.Placed, count.Value.Planned));
            return new Turnout(Instant.FromDateTimeOffset(at), counting.Keys.Zip(demands).ToDictionary());
        }
        catch (Exception error) when (error is OrleansException or TimeoutException)
        {
            return null;
        }
    }

    public async Task<Outcome<bool>> Allows(SchemeState scheme, LocalDate date, string auction, string? plate, string? tag) =>
        scheme.ShuttingOf(date, auction) is null
            ? (await Grain(scheme, date, auction).Allows(scheme.Revision, plate, tag)).ToOutcome()
            : false;

    public async Task<Outcome<LanePermits>> Permits(SchemeState scheme, LocalDate date, string auction)
    {
        var winners = await Grain(scheme, date, auction).Winners(scheme.Revision);
        return winners.Value is { } accounts ? await _permits.Of(scheme, date, auction, accounts) : winners.Refusal!;
    }

    private IAuctionGrain Grain(SchemeState scheme, LocalDate date, string auction) => Text.FaultInId(auction) is null
        ? new AuctionKey(scheme.Id, date, auction).In(_grains)
        : throw new RefusedException(Refusals.NoAuction(auction, date));
}
