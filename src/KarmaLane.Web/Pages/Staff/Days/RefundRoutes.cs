namespace KarmaLane.Web.Pages.Staff.Days;

/// <summary>What can be done about a lane after its cut-off.</summary>
internal static class RefundRoutes
{
    public static void MapRefundPages(this RouteGroupBuilder console)
    {
        var lane = console.MapGroup("/days/{date}/auctions/{auction}");
        lane.MapPage<RefundPage>("/refund");
        lane.MapForm("/refund", Refund);
        lane.MapPage<ShutPage>("/shut");
        lane.MapForm("/shut", Shut);
    }

    private static async Task<IResult> Refund(
        RouteDate date, string auction, Form form, Visit visit, Corrections corrections, DayHistory history)
    {
        var (scheme, reason) = (visit.Scheme, form["reason"]);
        var refund = await form.Attempt(() => corrections.Refund(scheme, date, auction, reason, closeLane: false, visit.Author));
        if (refund is null) return View.Of<RefundPage>();

        var lane = await SettledLane.Find(history, scheme, date, auction);
        return View.Next(scheme.PageOf(lane.Day), Repaid(refund));
    }

    private static async Task<IResult> Shut(
        RouteDate date, string auction, Form form, Visit visit, Corrections corrections, DayHistory history)
    {
        var (scheme, reason) = (visit.Scheme, form["reason"]);
        var lane = await SettledLane.Find(history, scheme, date, auction);
        var refund = await form.Attempt(() => corrections.Refund(scheme, date, auction, reason, closeLane: true, visit.Author));
        if (refund is null) return View.Of<ShutPage>();

        var repaid = lane.IsOwed ? $" {Repaid(refund)}" : "";
        return View.Next(scheme.PageOf(lane.Day), $"The lane is shut, and its permits have ended.{repaid}");
    }

    private static string Repaid(Refund refund) =>
        $"{refund.Total.Figure()} karma went back to {Formatting.Count(refund.Refunded, "winner")}.";
}
