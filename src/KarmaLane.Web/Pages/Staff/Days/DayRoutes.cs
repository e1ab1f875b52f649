using KarmaLane.Files;
using KarmaLane.Grains.Auctions;
using KarmaLane.Grains.Schemes;
using KarmaLane.Road.Passages;
using KarmaLane.Web.Days;
using KarmaLane.Web.Roadside;

namespace KarmaLane.Web.Pages.Staff.Days;

internal static class DayRoutes
{
    public static void MapDayPages(this RouteGroupBuilder console)
    {
        console.MapPage<TodayPage>("");
        console.MapPage<HistoryPage>("/history");
        console.MapPage<DayPage>("/days/{date}");
        console.MapPage<ClosePage>("/days/{date}/close");
        console.MapForm("/days/{date}/close", Close);
        console.MapGet("/days/{date}/auctions/{auction}/permits", RoadsideApi.ListPermits).WithMetadata(Weight.Batch);
        console.MapPage<PassagesPage>("/passages");
        console.MapForm("/passages", Compare).WithMetadata(Weight.File);
    }

    // The address names the round, so a form that is sent twice cannot close the next one.
    private static async Task<IResult> Close([AsParameters] RouteRound round, Visit visit, SchemeClient schemeClient)
    {
        var day = (await schemeClient.Close(visit.Scheme, await round.Find(), visit.Author)).Value;
        return View.Next(visit.Scheme.PageOf(day), $"{visit.Scheme.LabelOf(day)} has settled.");
    }

    private static async Task<IResult> Compare(Form form, Visit visit, AuctionClient auctions)
    {
        form.Require("date", "auction");
        var date = form.Date("date");
        await using var file = form.File("file");
        if (!form.IsValid) return View.Of<PassagesPage>();
        var report = await form.Attempt(async () => (await auctions.Permits(visit.Scheme, date!.Value, form["auction"]!))
            .Map(lane => PassageReport.Of(lane, PassagesFile.Read(file!, lane.Rules, date.Value, lane.Window))));
        return View.Of<PassagesPage>().With(report);
    }
}
