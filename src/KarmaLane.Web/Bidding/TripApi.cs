using KarmaLane.Core.Roster;
using KarmaLane.Ledger.Bidding;
using KarmaLane.Web.Days;

namespace KarmaLane.Web.Bidding;

/// <summary>An auction and an urgency, or else a skip.</summary>
internal sealed record TripRequest(string? Auction = null, Urgency? Urgency = null, bool Skip = false)
{
    /// <returns>Null for a skip.</returns>
    public Outcome<Trip?> ToTrip() => this switch
    {
        { Skip: true, Auction: null, Urgency: null } => (Trip?)null,
        { Skip: true } => Refusal.Invalid("skip", "cannot go with an \"auction\" or an \"urgency\""),
        { Auction: null } => Refusal.Invalid("auction", "is required, unless \"skip\" is true"),
        { Urgency: null } => Refusal.Invalid("urgency", "is required"),
        _ => new Trip(Auction, Urgency.Value),
    };
}

internal static class TripApi
{
    public static void MapTrips(this RouteGroupBuilder scheme)
    {
        var routes = scheme.MapGroup("/commuters/{commuter}/trips").WithTags("Plans").Allow(Permission.Bid);
        routes.MapGet("", List).WithSummary("List the dated trips and skips that lie ahead");
        routes.MapGet("/{date}", Get).WithSummary("Get a dated trip");
        routes.MapPut("/{date}", Put).WithSummary("Replace the plan for one date and round, or skip it, up to a year ahead");
        routes.MapDelete("/{date}", Delete).WithSummary("Hand a date and round back to the plan");
    }

    private static async Task<Page<DatedTrip>> List(Visit visit, Commuters roster, DatedTrips trips) =>
        new(await trips.List(visit.Scheme, await visit.AccountIn(roster)), Next: null);

    private static async Task<Answer<DatedTrip>> Get(
        [AsParameters] RouteRound round, Visit visit, Commuters roster, DatedTrips trips) =>
        await trips.Get(visit.Scheme, await visit.AccountIn(roster), await round.Find());

    private static async Task<Answer<DatedTrip>> Put(
        [AsParameters] RouteRound round, TripRequest request, Visit visit, Commuters roster, DatedTrips trips)
    {
        var trip = request.ToTrip().Value;
        return await trips.Put(visit.Scheme, await visit.AccountIn(roster), await round.FindFor(trip?.Auction), trip);
    }

    private static async Task<Done> Delete([AsParameters] RouteRound round, Visit visit, Commuters roster, DatedTrips trips) =>
        await trips.Remove(visit.Scheme, await visit.AccountIn(roster), await round.Find());
}
