using KarmaLane.Grains.Commuters;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Bidding;
using KarmaLane.Web.Days;

namespace KarmaLane.Web.Bidding;

internal static class BidApi
{
    public static void MapBidding(this RouteGroupBuilder scheme)
    {
        var routes = scheme.MapGroup("").WithTags("Bidding").Allow(Permission.Bid);
        routes.MapGet("/commuters/{commuter}/recommendation", Recommend).WithName("getRecommendation")
            .WithSummary("Get the recommended bid for an urgency; this changes nothing");
        routes.MapPut("/days/{date}/bids/{commuter}", Place).WithName("placeBid")
            .WithSummary("Place or replace a bid; it is durable once answered");
        routes.MapGet("/days/{date}/bids/{commuter}", Get).WithName("getBid").WithSummary("Get a commuter's bid");
        routes.MapDelete("/days/{date}/bids/{commuter}", Withdraw).WithName("withdrawBid")
            .WithSummary("Withdraw the bid, and skip the plan for that day or round");
        routes.MapPost("/days/{date}/bids", PlaceAll).WithName("placeBids").WithMetadata(Weight.Batch)
            .WithSummary("Place up to 10,000 bids, each on its own merits");
    }

    private static async ValueTask<Answer<Recommendation>> Recommend(string commuter, string auction, string urgency, Visit visit, CommuterClient commuters)
    {
        if (!Urgency.TryParse(urgency, out var stated)) return Refusal.Invalid("urgency", $"must be {Urgency.Expected}");
        return await commuters.Recommend(visit.Scheme, commuter, auction, stated);
    }

    private static async ValueTask<Answer<PlacedBid>> Place(
        [AsParameters] RouteRound route, string commuter, BidRequest bid, Visit visit, CommuterClient commuters)
    {
        await route.Check(bid.Auction);
        return await commuters.Place(visit.Scheme, commuter, new Offer(route.Date, bid.Auction, bid.Amount, bid.Urgency));
    }

    private static async Task<Answer<PlacedBid>> Get(
        [AsParameters] RouteRound round, string commuter, Visit visit, Commuters roster, PlacedBids bids) =>
        await bids.Find(visit.Scheme, await round.Find(), await roster.EnrolledAccountOf(visit.Scheme, commuter));

    private static async Task<Done> Withdraw(
        [AsParameters] RouteRound round, string commuter, Visit visit, CommuterClient commuters) =>
        await commuters.Withdraw(visit.Scheme, commuter, await round.Find());

    private static async Task<Answer<BatchAnswer>> PlaceAll(
        [AsParameters] RouteRound route, BatchRequest batch,
        Visit visit, CommuterClient commuters, IClock clock, LedgerMetrics metrics)
    {
        if (batch.Items.Count > Limits.BidsInBatch)
        {
            return Refusal.TooLarge($"\"items\" may hold at most {Limits.BidsInBatch} bids.");
        }

        if (batch.Items.Contains(null)) return Refusal.Invalid("items", "cannot hold null");

        // With no round named, each bid is for that of its auction. The batch is refused whole only if none is for the open one.
        var scheme = visit.Scheme;
        var named = batch.Items.Select(bid => bid!.Auction).Distinct().ToList();
        var round = await route.FindFor(
            named.Find(id => scheme.Opening.Auctions.Any(open => open.Id == id)) ?? named.FirstOrDefault());
        if (scheme.RefuseBids(round, clock.GetCurrentInstant()) is { } refusal) return refusal;

        var outcomes = await commuters.PlaceAll(scheme, [.. batch.Items.Select(bid => (bid!.Commuter, bid.ToOffer(round.Date)))]);
        foreach (var refused in outcomes.Select(outcome => outcome.Refusal).OfType<Refusal>())
        {
            metrics.Refused(refused.Code.ToWord());
        }

        return new BatchAnswer([.. batch.Items.Zip(outcomes, (bid, outcome) => BatchOutcome.Of(bid!.Commuter, outcome))]);
    }
}
