using KarmaLane.Grains.Commuters;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Bidding;

namespace KarmaLane.Web.Bidding;

internal static class BidApi
{
    public static void MapBidding(this RouteGroupBuilder scheme)
    {
        var routes = scheme.MapGroup("").WithTags("Bidding").Allow(Permission.Bid);
        routes.MapGet("/commuters/{commuter}/recommendation", Recommend).WithSummary("Get the recommended bid for an urgency; this changes nothing");
        routes.MapPut("/days/{date}/bids/{commuter}", Place).WithSummary("Place or replace a bid; it is durable once answered");
        routes.MapGet("/days/{date}/bids/{commuter}", Get).WithSummary("Get a commuter's bid");
        routes.MapDelete("/days/{date}/bids/{commuter}", Withdraw).WithSummary("Withdraw the day's bid, and skip the plan for that day");
        routes.MapPost("/days/{date}/bids", PlaceAll).WithMetadata(Weight.Batch).WithSummary("Place up to 10,000 bids, each on its own merits");
    }

    private static async ValueTask<Answer<Recommendation>> Recommend(string commuter, string auction, string urgency, Visit visit, CommuterClient commuters)
    {
        if (!Urgency.TryParse(urgency, out var stated)) return Refusal.Invalid("urgency", $"must be {Urgency.Expected}");
        return await commuters.Recommend(visit.Scheme, commuter, auction, stated);
    }

    private static async ValueTask<Answer<PlacedBid>> Place(RouteDate date, string commuter, BidRequest bid, Visit visit, CommuterClient commuters) =>
        await commuters.Place(visit.Scheme, commuter, new Offer(date, bid.Auction, bid.Amount, bid.Urgency));

    private static async Task<Answer<PlacedBid>> Get(
        RouteDate date, string commuter, Visit visit, Commuters roster, PlacedBids bids) =>
        await bids.Find(visit.Scheme, date, await roster.EnrolledAccountOf(visit.Scheme, commuter));

    private static async Task<Done> Withdraw(RouteDate date, string commuter, Visit visit, CommuterClient commuters) =>
        await commuters.Withdraw(visit.Scheme, commuter, date);

    private static async Task<Answer<BatchAnswer>> PlaceAll(
        RouteDate date, BatchRequest batch, Visit visit, CommuterClient commuters, IClock clock, LedgerMetrics metrics)
    {
        if (batch.Items.Count > Limits.BidsInBatch) return Refusal.TooLarge($"\"items\" may hold at most {Limits.BidsInBatch} bids.");
        if (batch.Items.Contains(null)) return Refusal.Invalid("items", "cannot hold null");
        if (visit.Scheme.RefuseBids(date, clock.GetCurrentInstant()) is { } refusal) return refusal;

        var outcomes = await commuters.PlaceAll(visit.Scheme, [.. batch.Items.Select(bid => (bid!.Commuter, bid.ToOffer(date)))]);
        foreach (var refused in outcomes.Select(outcome => outcome.Refusal).OfType<Refusal>()) metrics.Refused(refused.Code.ToWord());
        return new BatchAnswer([.. batch.Items.Zip(outcomes, (bid, outcome) => BatchOutcome.Of(bid!.Commuter, outcome))]);
    }
}
