using KarmaLane.Files;

namespace KarmaLane.Web.Schemes;

/// <param name="Holidays">The ones that are new to the scheme.</param>
internal sealed record HolidayReport(int Added, IReadOnlyList<Holiday> Holidays, IReadOnlyList<string> Warnings);

internal static class HolidayImport
{
    /// <summary>Recurring holidays are worked out to the end of this many years after the open day's.</summary>
    private const int YearsAhead = 10;

    public static async Task<Outcome<HolidayReport>> ImportHolidays(
        this SchemeSetup setup, Visit visit, Stream calendar, string? only, string? except, bool dryRun)
    {
        var scheme = visit.Scheme;
        var until = new NodaTime.LocalDate(Math.Min(scheme.OpenDay.Year + YearsAhead, Limits.LastYear), 12, 31);
        var file = HolidayFile.Read(calendar, scheme.NextRules.TimeZone, until, only, except);
        var outcome = await setup.AddHolidays(scheme, file.Holidays.Select(holiday => holiday.Date), dryRun, visit.Author);
        return outcome.Map(added => new HolidayReport(
            added.Dates.Count, [.. file.Holidays.IntersectBy(added.Dates, holiday => holiday.Date)], [.. file.Warnings, .. added.Warnings]));
    }
}
