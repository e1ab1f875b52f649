using System.Text.RegularExpressions;
using Ical.Net;
using Ical.Net.CalendarComponents;
using KarmaLane.Core;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files.Calendars;

internal sealed record WordedEvent(CalendarEvent Event, EventWording Wording);

/// <summary>Parses iCalendar text, forgiving what editors and mail programs do to its lines.</summary>
internal static partial class CalendarText
{
    private const string Begin = "BEGIN:VCALENDAR";
    private const string End = "END:VCALENDAR";

    public static IReadOnlyList<WordedEvent> Events(string text, List<string> warnings)
    {
        var unfolded = Fold().Replace(text.Replace("\r\n", "\n").Replace('\r', '\n'), "");
        var lines = WithoutUnknownZones(Control().Replace(unfolded, " "), warnings)
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var (first, last) = (Array.FindIndex(lines, line => Is(line, Begin)), Array.FindLastIndex(lines, line => Is(line, End)));
        if (first < 0) throw Refuse.Invalid($"The file is not an iCalendar (.ics) file: it has no line {Begin}.");
        if (last < Array.FindLastIndex(lines, line => Is(line, Begin)))
        {
            throw Refuse.Invalid($"The calendar is cut short: it has no line {End}. Export it again.");
        }

        // One event at a time, so that a fault can be placed. Zones are known by name, and nothing else in the file matters.
        var events = new List<WordedEvent>();
        var start = -1;
        for (var at = first; at <= last; at++)
        {
            if (Is(lines[at], "BEGIN:VEVENT") && start < 0) start = at;
            if (!Is(lines[at], "END:VEVENT") || start < 0) continue;
            var own = lines[start..(at + 1)];
            events.Add(new(Parse(own, events.Count + 1), EventWording.Of(own)));
            start = -1;
        }

        if (start >= 0) throw Refuse.Invalid($"Event {events.Count + 1} of the calendar has no line END:VEVENT. Export the calendar again.");
        return events.Count > 0 ? events : throw Refuse.Invalid("The calendar has no events.");
    }

    private static CalendarEvent Parse(string[] lines, int number)
    {
        try
        {
            var needed = AllDayEnd.Mend([.. lines.Where(line => Needed().IsMatch(line))]);
            var parsed = Calendar.Load(string.Join("\r\n", [Begin, .. needed, End]))!.Events.Single();
            return parsed.DtStart is null ? throw new FormatException("It has no start (DTSTART).") : parsed;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Ical.Net has no one exception for bad input.
            var summary = Array.Find(lines, line => line.StartsWith("SUMMARY", StringComparison.OrdinalIgnoreCase))?.Split(':', 2)[^1];
            throw Refuse.Invalid(
                $"Event {number} of the calendar, {Text.Quote(summary)}, cannot be read: {Text.Quote(error.GetBaseException().Message)}. "
                + "Correct or remove it.");
        }
    }

    /// <summary>Outlook names zones of its own, such as "Customized Time Zone". A time with no zone is the scheme's local time.</summary>
    private static string WithoutUnknownZones(string text, List<string> warnings)
    {
        const int MostZones = 1_000;
        var zones = ZoneParameter().Matches(text).Select(match => match.Groups["zone"].Value).Distinct().Take(MostZones + 1).ToList();
        if (zones.Count > MostZones) throw Refuse.TooLarge($"The calendar names more than {MostZones:N0} time zones.");

        var unknown = zones.Where(zone => !IsKnown(zone)).ToHashSet();
        warnings.AddRange(unknown.Select(zone => $"The time zone {Text.Quote(zone)} is unknown. The scheme's was used in its place."));
        return ZoneParameter().Replace(text, match => unknown.Contains(match.Groups["zone"].Value) ? "" : match.Value);
    }

    private static bool IsKnown(string zone)
    {
        try
        {
            return TimeZoneResolvers.TimeZoneResolver(zone) is not null;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private static bool Is(string line, string keyword) => line.Equals(keyword, StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex(@"[\p{Cc}-[\n]]")]
    private static partial Regex Control();

    // RFC 5545 continues a long line after a break and one space or tab.
    [GeneratedRegex(@"\n[ \t]")]
    private static partial Regex Fold();

    [GeneratedRegex(""";TZID=("(?<zone>[^"\n]*)"|(?<zone>[^";:\n]*))""", RegexOptions.IgnoreCase)]
    private static partial Regex ZoneParameter();

    [GeneratedRegex(
        "^(BEGIN|END|UID|SUMMARY|STATUS|SEQUENCE|DTSTART|DTEND|DURATION|RRULE|RDATE|EXDATE|RECURRENCE-ID)[:;]", RegexOptions.IgnoreCase)]
    private static partial Regex Needed();
}
