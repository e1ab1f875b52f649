using KarmaLane.Files;
using KarmaLane.Web.Schemes;

namespace KarmaLane.Web.Pages.Staff.Schedule;

internal static class HolidayRoutes
{
    public static void MapHolidayPages(this RouteGroupBuilder console)
    {
        console.MapPage<CalendarPage>("/calendar");
        console.MapForm("/holidays", Add);
        console.MapForm("/holidays/remove", Remove);
        console.MapForm("/holidays/import", Preview).WithMetadata(Weight.File);
        console.MapForm("/holidays/confirm", Confirm);
    }

    // One date is added at once, unless there is something to warn of.
    private static async Task<IResult> Add(Form form, Visit visit, SchemeSetup setup)
    {
        form.Require("holiday");
        var typed = form.Date("holiday");
        if (typed < visit.Scheme.OpenDay) form.Fault("holiday", "That day has closed already.");
        if (!form.IsValid || typed is not { } date) return View.Of<CalendarPage>();

        var tried = await form.Attempt(() => setup.AddHolidays(visit.Scheme, [date], dryRun: true, visit.Author));
        if (tried is null) return View.Of<CalendarPage>();
        return tried.Warnings is []
            ? await Save([date], form, visit, setup)
            : View.Of<HolidayReviewPage>().With(new HolidayReport(1, [new Holiday(date, "")], tried.Warnings));
    }

    private static async Task<IResult> Remove(Form form, Visit visit, SchemeSetup setup)
    {
        form.Require("remove");
        return form.Date("remove") is { } date && form.Passes(await setup.RemoveHoliday(visit.Scheme, date, visit.Author))
            ? View.Next(visit.Scheme.Console("/calendar"), "The holiday is removed.")
            : View.Of<CalendarPage>();
    }

    private static async Task<IResult> Preview(Form form, Visit visit, SchemeSetup setup)
    {
        await using var file = form.File("file", Limits.CalendarBytes);
        if (file is null) return View.Of<CalendarPage>();
        var report = await form.Attempt(() => setup.ImportHolidays(visit, file, form["only"], form["except"], dryRun: true));
        return report is null ? View.Of<CalendarPage>() : View.Of<HolidayReviewPage>().With(report);
    }

    private static async Task<IResult> Confirm(Form form, Visit visit, SchemeSetup setup)
    {
        List<LocalDate> dates = [];
        foreach (var text in (form["dates"] ?? "").Split(' '))
        {
            if (!Calendar.TryParseDate(text, out var date))
            {
                throw new RefusedException(Refusal.Invalid("dates", "must list the dates of a preview"));
            }

            dates.Add(date);
        }

        return await Save(dates, form, visit, setup);
    }

    private static async Task<IResult> Save(List<LocalDate> dates, Form form, Visit visit, SchemeSetup setup)
    {
        var added = await form.Attempt(() => setup.AddHolidays(visit.Scheme, dates, dryRun: false, visit.Author));
        if (added is null) return View.Of<CalendarPage>();
        var news = dates is [var one]
            ? $"{one.InFull()} is a holiday."
            : $"{Formatting.Count(added.Dates.Count, "holiday")} added.";
        return View.Next(visit.Scheme.Console("/calendar"), news);
    }
}
