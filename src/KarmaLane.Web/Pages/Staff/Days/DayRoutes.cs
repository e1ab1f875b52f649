using KarmaLane.Files;
using KarmaLane.Grains.Auctions;
using KarmaLane.Grains.Schemes;
using KarmaLane.Road.Passages;
using KarmaLane.Web.Roadside;

namespace KarmaLane.Web.Pages.Staff.Days;

internal sealed record CapacityChange(LocalDate Date, AuctionRules Auction, int Capacity);

internal static class DayRoutes
{
    public static void MapDayPages(this RouteGroupBuilder console)
    {
        console.MapPage<TodayPage>("");
        console.MapPage<HistoryPage>("/history");
        console.MapPage<DayPage>("/days/{date}");
        console.MapPage<ClosePage>("/days/{date}/close");
        console.MapForm("/days/{date}/close", Close);
        console.MapPage<RefundPage>("/days/{date}/auctions/{auction}/refund");
        console.MapForm("/days/{date}/auctions/{auction}/refund", Refund);
        console.MapGet("/days/{date}/auctions/{auction}/permits", RoadsideApi.ListPermits).WithMetadata(Weight.Batch);
        console.MapPage<CapacityPage>("/capacity");
        console.MapForm("/capacity", SetCapacity);
        console.MapPage<PassagesPage>("/passages");
        console.MapForm("/passages", Compare).WithMetadata(Weight.File);
    }

    private static async Task<IResult> Close(RouteDate date, Visit visit, SchemeClient schemeClient)
    {
        var day = (await schemeClient.Close(visit.Scheme, new DayRound(date), visit.Author)).Value;
        return View.Next(visit.Scheme.Day(date), $"{day.Date.InWords()} has settled.");
    }

    private static async Task<IResult> Refund(RouteDate date, string auction, Form form, Visit visit, Corrections corrections) =>
        await form.Attempt(() => corrections.Refund(visit.Scheme, date, auction, form["reason"], closeLane: false, visit.Author)) is { } refund
            ? View.Next(
                visit.Scheme.Day(date),
                $"{refund.Total.Figure()} karma went back to {Formatting.Count(refund.Refunded, "winner")}.")
            : View.Of<RefundPage>();

    private static async Task<IResult> SetCapacity(Form form, Visit visit, Closures closures)
    {
        var scheme = visit.Scheme;
        form.Require("date", "auction", "capacity", "reason");
        var (date, capacity) = (form.Date("date"), form.Count("capacity"));
        var rules = date is null ? null : scheme.RulesAhead(date.Value);
        var auction = rules?.Auctions.FirstOrDefault(each => each.Id == form["auction"]);
        if (rules is null) form.Fault("date", $"Choose a service day from {scheme.OpenDay.InBrief()} on.");
        else if (auction is null) form.Fault("auction", "This auction is not held on that day.");
        if (!form.IsValid || !form.Passes(SchemeChecks.OfCapacity("capacity", capacity!.Value))) return View.Of<CapacityPage>();

        var change = new CapacityChange(date!.Value, auction!, capacity.Value);
        if (form["step"] == "review") return View.Of<CapacityPage>().With(change);
        return form["step"] == "confirm"
            && form.Passes(await closures.OverrideCapacity(scheme, change.Date, change.Auction.Id, change.Capacity, form["reason"], visit.Author))
            ? View.Next(scheme.Day(change.Date), change.Capacity == 0 ? "The lane is closed for this day." : "The places for this day are changed.")
            : View.Of<CapacityPage>();
    }

    private static async Task<IResult> Compare(Form form, Visit visit, AuctionClient auctions)
    {
        form.Require("date", "auction");
        var date = form.Date("date");
        await using var file = form.File("file");
        if (!form.IsValid) return View.Of<PassagesPage>();
        var report = await form.Attempt(async () => (await auctions.Permits(visit.Scheme, date!.Value, form["auction"]!))
            .Map(lane => PassageReport.Of(lane, PassagesFile.Read(file!, lane.Rules, date.Value))));
        return View.Of<PassagesPage>().With(report);
    }
}
