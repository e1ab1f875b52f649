using KarmaLane.Ledger;
using Microsoft.AspNetCore.Mvc;

namespace KarmaLane.Web.Days;

internal sealed record CapacityRequest(int Capacity, string Reason);

internal sealed record RefundRequest(string Reason);

internal sealed record AdjustmentRequest(Karma Amount, string Reason);

internal sealed record Adjustment(Karma Balance);

internal static class CorrectionApi
{
    public static void MapCorrections(this RouteGroupBuilder scheme)
    {
        var routes = scheme.MapGroup("").WithTags("Corrections").Allow(Permission.Operate);
        routes.MapPut("/days/{date}/auctions/{auction}/capacity", SetCapacity).WithSummary("Override a capacity before settlement; 0 closes the lane");
        routes.MapPost("/days/{date}/auctions/{auction}/refund", Refund).WithSummary("Repay a settled auction's winners, once");
        routes.MapPost("/commuters/{commuter}/adjustments", Adjust).WithSummary("Move karma between an account and the pool, once for each Idempotency-Key");
    }

    private static async Task<Answer<Day>> SetCapacity(
        RouteDate date, string auction, CapacityRequest request, Visit visit, SchemeSetup setup, SchemeCache schemes, DayHistory days) =>
        await setup.OverrideCapacity(visit.Scheme, date, auction, request.Capacity, request.Reason, visit.Author)
        ?? await days.Get((await schemes.Find(visit.Scheme.Slug))!, date);

    private static async Task<Answer<Refund>> Refund(RouteDate date, string auction, RefundRequest request, Visit visit, Corrections corrections) =>
        await corrections.Refund(visit.Scheme, date, auction, request.Reason, visit.Author);

    private static async Task<Answer<Adjustment>> Adjust(
        string commuter, AdjustmentRequest request, [FromHeader(Name = "Idempotency-Key")] string? key,
        Visit visit, Commuters roster, Corrections corrections)
    {
        var account = await roster.AccountOf(visit.Scheme, commuter);
        var adjusted = await corrections.Adjust(visit.Scheme, account, request.Amount, request.Reason, key, visit.Author);
        if (adjusted.Refusal == Refusals.NotEnrolled) return Commuters.NotFound(commuter);
        return adjusted.Map(balance => new Adjustment(balance));
    }
}
