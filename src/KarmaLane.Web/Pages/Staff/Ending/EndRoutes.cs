namespace KarmaLane.Web.Pages.Staff.Ending;

internal static class EndRoutes
{
    public static void MapEndPages(this RouteGroupBuilder console)
    {
        console.MapPage<EndPage>("/end");
        console.MapForm("/end/archive", Archive);
        console.MapForm("/end/erase", Erase);
    }

    private static async Task<IResult> Archive(Form form, Visit visit, SchemeSetup setup)
    {
        var archived = form["step"] != "restore";
        var news = archived ? "The scheme is archived." : "The scheme is back on the public lists.";
        return form.Passes(await setup.SetArchived(visit.Scheme, archived, visit.Author))
            ? View.Next(visit.Scheme.Console("/end"), news)
            : View.Of<EndPage>();
    }

    private static async Task<IResult> Erase(Form form, Visit visit, SchemeErasure erasure)
    {
        var report = await form.Attempt(() => erasure.EraseEveryone(visit.Scheme, form["confirm"], visit.Author));
        if (report is null) return View.Of<EndPage>();
        var news = report.Erased == 0 ? "Nobody was left to erase." : $"{Formatting.Count(report.Erased, "commuter")} erased.";
        return View.Next(visit.Scheme.Console("/end"), news);
    }
}
