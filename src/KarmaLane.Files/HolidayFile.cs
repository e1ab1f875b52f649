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
    public static HolidayFile Read(Stream file, DateTimeZone zone, LocalDate until) => Read(file, zone, until, null, null);

    /// <param name="until">The last day to which a recurring event is followed.</param>
    /// <param name="only">Keeps just the events with this text, in any case, in their summary, description or categories.</param>
    /// <param name="except">Leaves out the events with this text.</param>
    public static HolidayFile Read(Stream file, DateTimeZone zone, LocalDate until, string? only, string? except)
    {
        var warnings = new List<string>();
        var events = CalendarText.Events(TextEncoding.ReadAll(file, Limits.CalendarBytes), warnings);
        var days = new EventDays([.. events.Select(each => each.Event)], zone, until, warnings);
        var names = new SortedDictionary<LocalDate, string>();
        var doubts = new DoubtfulHolidays();
        foreach (var (each, wording) in Choose(events, only, except))
        {
            var name = NameOf(each);
            var dates = days.Of(each, name).FindAll(date => date.Year is >= Limits.FirstYear and <= Limits.LastYear);
            if (dates.Count > 0) doubts.Consider(name, wording);
            foreach (var date in dates)
            {
                names.TryAdd(date, name);
                if (names.Count > Limits.Holidays)
                {
                    throw Refuse.TooLarge(
                        $"With the event {Text.Quote(name)}, the calendar passes the limit of {Limits.Holidays:N0} holidays.");
                }
            }
        }

        return new(
            [.. names.Select(each => new Holiday(each.Key, each.Value))],
            [.. doubts.Warnings().Concat(warnings).Distinct().Take(Limits.ListedWarnings)]);
    }

    private static List<WordedEvent> Choose(IReadOnlyList<WordedEvent> events, string? only, string? except)
    {
        var chosen = events.Where(each => string.IsNullOrWhiteSpace(only) || each.Wording.Mentions(only)).ToList();
        if (chosen.Count == 0)
        {
            var cause = $"matches no event: none has {Text.Quote(only)} in its summary, description or categories";
            throw new RefusedException(Refusal.Invalid("only", cause));
        }

        if (!string.IsNullOrWhiteSpace(except)) chosen.RemoveAll(each => each.Wording.Mentions(except));
        if (chosen.Count > 0) return chosen;
        throw new RefusedException(Refusal.Invalid("except", $"leaves no event to import: each has {Text.Quote(except)} in it"));
    }

    private static string NameOf(CalendarEvent each)
    {
        var name = string.Concat(Typed.Tidy(each.Summary ?? "").ReplaceLineEndings(" ").EnumerateRunes().Take(Limits.Text / 2)).Trim();
        return name.Length > 0 ? name : "Holiday";
    }
}
