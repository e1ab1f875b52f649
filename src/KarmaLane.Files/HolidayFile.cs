using Ical.Net.CalendarComponents;
using KarmaLane.Core;
using KarmaLane.Files.Calendars;
using KarmaLane.Files.Reading;
using NodaTime;

namespace KarmaLane.Files;

public sealed record Holiday(LocalDate Date, string Name);

/// <summary>The days that the events of an iCalendar file fall on.</summary>
/// <param name="Holidays">In order, one for each date, past dates included.</param>
public sealed record HolidayFile(IReadOnlyList<Holiday> Holidays, IReadOnlyList<string> Warnings)
{
    /// <param name="until">The last day to which a recurring event is followed.</param>
    public static HolidayFile Read(Stream file, DateTimeZone zone, LocalDate until)
    {
        var warnings = new List<string>();
        var events = CalendarText.Events(TextEncoding.ReadAll(file, Limits.CalendarBytes), warnings);
        var days = new EventDays(events, zone, until, warnings);
        var names = new SortedDictionary<LocalDate, string>();
        foreach (var each in events)
        {
            var name = NameOf(each);
            foreach (var date in days.Of(each, name).Where(date => date.Year is >= Limits.FirstYear and <= Limits.LastYear))
            {
                names.TryAdd(date, name);
                if (names.Count > Limits.Holidays)
                {
                    throw Refuse.TooLarge(
                        $"With the event {Text.Quote(name)}, the calendar passes the limit of {Limits.Holidays:N0} holidays.");
                }
            }
        }

        return new([.. names.Select(each => new Holiday(each.Key, each.Value))], [.. warnings.Distinct().Take(Limits.ListedWarnings)]);
    }

    private static string NameOf(CalendarEvent each)
    {
        var name = string.Concat(Typed.Tidy(each.Summary ?? "").ReplaceLineEndings(" ").EnumerateRunes().Take(Limits.Text / 2)).Trim();
        return name.Length > 0 ? name : "Holiday";
    }
}
