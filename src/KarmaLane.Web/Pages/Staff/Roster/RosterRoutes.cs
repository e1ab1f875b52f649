using KarmaLane.Web.Reports;
using KarmaLane.Web.Roster;

namespace KarmaLane.Web.Pages.Staff.Roster;

internal sealed record RosterPreview(Guid Id, ImportReport Report);

internal static class RosterRoutes
{
    public static void MapRosterPages(this RouteGroupBuilder console)
    {
        console.MapPage<CommutersPage>("/commuters");
        console.MapGet("/roster.csv", (Visit visit, Commuters commuters) => commuters.Report(visit.Scheme)).WithMetadata(Weight.File);
        console.MapPage<ImportPage>("/roster");
        console.MapForm("/roster", Preview).WithMetadata(Weight.File);
        console.MapForm("/roster/{id:guid}", Confirm).WithMetadata(Weight.File);
        console.MapPersonPages();
        console.MapJoinRequestPages();
    }

    private static async Task<IResult> Preview(Form form, Visit visit, RosterImport import, PendingRosters pending)
    {
        await using var file = form.File("file");
        if (file is null || await form.Attempt(() => import.Read(file, visit, dryRun: true)) is not { } report) return View.Of<ImportPage>();
        await using var again = form.File("file")!;
        var id = report.Added + report.Updated > 0 ? await pending.Keep(visit.Scheme, again) : Guid.Empty;
        return View.Of<ImportPage>().With(new RosterPreview(id, report));
    }

    private static async Task<IResult> Confirm(Guid id, Form form, HttpContext context, Visit visit, RosterImport import, PendingRosters pending)
    {
        var scheme = visit.Scheme;
        if (form["step"] != "confirm")
        {
            await pending.Drop(scheme, id);
            return View.Next(scheme.Console("/roster"), "Nothing was imported.");
        }

        var file = context.Response.ScratchFile();
        if (!await pending.CopyTo(scheme, id, file))
        {
            form.Passes(Refusal.Conflict("This preview has been used already, or is over an hour old. Upload the file again to see what is left to do."));
            return View.Of<ImportPage>();
        }

        file.Position = 0;
        if (await form.Attempt(() => import.Read(file, visit, dryRun: false)) is not { } report) return View.Of<ImportPage>();
        await pending.Drop(scheme, id);
        return View.Next(scheme.Console("/commuters"), $"The roster is imported: {report.Added.Figure()} added, {report.Updated.Figure()} updated.");
    }
}
