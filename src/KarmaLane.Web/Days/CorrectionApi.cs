using System.ComponentModel.DataAnnotations;
using KarmaLane.Ledger;
using Microsoft.AspNetCore.Mvc;

namespace KarmaLane.Web.Days;

internal sealed record CapacityRequest(int Capacity, string Reason);

/// <param name="CloseLane">Whether the permits end too.</param>
internal sealed record RefundRequest(string Reason, bool CloseLane = false);

internal sealed record AdjustmentRequest(Karma Amount, string Reason);

internal sealed record Adjustment(Karma Balance);

internal static class CorrectionApi
{
    public static void MapCorrections(this RouteGroupBuilder scheme)
    {
        var routes = scheme.MapGroup("").WithTags("Corrections").Allow(Permission.Operate);
        routes.MapPut("/days/{date}/auctions/{auction}/capacity", SetCapacity).WithName("setCapacity")
            .WithSummary("Override a capacity before settlement; 0 closes the lane");
        routes.MapPost("/days/{date}/auctions/{auction}/refund", Refund).WithName("refundAuction")
            .WithSummary("Repay a settled auction's winners, once; closeLane also ends their permits");
        routes.MapPost("/commuters/{commuter}/adjustments", Adjust).WithSummary("Move karma between an account and the pool, once for each Idempotency-Key");
    }

    private static async Task<Answer<Day>> SetCapacity(
        [AsParameters] RouteRound route, string auction, CapacityRequest request,
        Visit visit, Closures closures, SchemeCache schemes, DayHistory days)
    {
        await route.Check(auction);
        var (scheme, round) = (visit.Scheme, await route.FindFor(auction));
        return await closures.OverrideCapacity(scheme, route.Date, auction, request.Capacity, request.Reason, visit.Author)
            ?? await days.Get((await schemes.Find(scheme.Slug))!, round);
    }

    private static async Task<Answer<Refund>> Refund(
        [AsParameters] RouteRound route, string auction, RefundRequest request, Visit visit, Corrections corrections)
    {
        await route.Check(auction);
        return await corrections.Refund(visit.Scheme, route.Date, auction, request.Reason, request.CloseLane, visit.Author);
    }

    private static async Task<Answer<Adjustment>> Adjust(
        string commuter, AdjustmentRequest request, [Required, FromHeader(Name = "Idempotency-Key")] string? key,
        Visit visit, Commuters roster, Corrections corrections)
    {
        var account = await roster.AccountOf(visit.Scheme, commuter);
        var adjusted = await corrections.Adjust(visit.Scheme, account, request.Amount, request.Reason, key, visit.Author);
        if (adjusted.Refusal == Refusals.NotEnrolled) return Commuters.NotFound(commuter);
        return adjusted.Map(balance => new Adjustment(balance));
    }
}
