using KarmaLane.Core.Roster;
using KarmaLane.Ledger.Bidding;

namespace KarmaLane.Web.Bidding;

internal sealed record Pauses(IReadOnlyList<Pause?> Items);

internal static class PlanApi
{
    public static void MapPlans(this RouteGroupBuilder scheme)
    {
        var routes = scheme.MapGroup("/commuters/{commuter}").WithTags("Plans").Allow(Permission.Bid);
        routes.MapGet("/plan", Get).WithSummary("Get the weekly plan of a round, keyed mon to sun");
        routes.MapPut("/plan", Put).WithSummary("Replace a round's weekly plan, which bids at each cut-off unless overridden");
        routes.MapDelete("/plan", Delete).WithSummary("Remove a round's weekly plan");
        routes.MapGet("/pauses", GetPauses).WithSummary("Get the dates on which the plan rests");
        routes.MapPut("/pauses", PutPauses).WithSummary("Replace the dates on which the plan rests");
    }

    private static async Task<Answer<Dictionary<Weekday, Trip>>> Get(string? round, Visit visit, Commuters roster, Plans plans) =>
        (await plans.Get(visit.Scheme, await visit.AccountIn(roster))).In(Plans.RoundFor(visit.Scheme, round));

    private static async Task<Answer<Dictionary<Weekday, Trip>>> Put(
        string? round, Dictionary<Weekday, Trip?> plan, Visit visit, Commuters roster, Plans plans)
    {
        var account = await visit.AccountIn(roster);
        var index = Plans.RoundFor(visit.Scheme, round, plan.Values.OfType<Trip>().FirstOrDefault()?.Auction);
        if (await plans.Put(visit.Scheme, account, index, plan) is { } refusal) return refusal;
        return (await plans.Get(visit.Scheme, account)).In(index);
    }

    private static async Task<Done> Delete(string? round, Visit visit, Commuters roster, Plans plans) => await plans.Put(
        visit.Scheme, await visit.AccountIn(roster), Plans.RoundFor(visit.Scheme, round), new Dictionary<Weekday, Trip?>());

    private static async Task<Answer<Pauses>> GetPauses(Visit visit, Commuters roster, Plans plans) =>
        new Pauses(await plans.GetPauses(visit.Scheme, await visit.AccountIn(roster)));

    private static async Task<Answer<Pauses>> PutPauses(Pauses pauses, Visit visit, Commuters roster, Plans plans)
    {
        var account = await visit.AccountIn(roster);
        if (await plans.PutPauses(visit.Scheme, account, pauses.Items) is { } refusal) return refusal;
        return new Pauses(await plans.GetPauses(visit.Scheme, account));
    }
}
