using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Text;

namespace KarmaLane.Files.Calendars;

/// <summary>Some programs end an all-day event at a time: the author's midnight, in UTC. RFC 5545 asks for a date.</summary>
internal static partial class AllDayEnd
{
    private static readonly LocalDatePattern Date = LocalDatePattern.CreateWithInvariantCulture("uuuuMMdd");

    /// <summary>An event's lines, with such an end moved to the nearest midnight, since the author's zone is unknown.</summary>
    public static string[] Mend(string[] lines) =>
        Array.Exists(lines, DateStart().IsMatch) ? Array.ConvertAll(lines, line => TimedEnd().Replace(line, AsDate)) : lines;

    private static string AsDate(Match end)
    {
        var isLate = string.CompareOrdinal(end.Groups["hour"].Value, "12") >= 0;
        if (!Date.Parse(end.Groups["date"].Value).TryGetValue(LocalDate.MinIsoValue, out var date)) return end.Value;
        return $"DTEND;VALUE=DATE:{Date.Format(date.PlusDays(isLate ? 1 : 0))}";
    }

    [GeneratedRegex("^DTSTART(;.*)?:[0-9]{8}$", RegexOptions.IgnoreCase)]
    private static partial Regex DateStart();

    [GeneratedRegex("^DTEND(;.*)?:(?<date>[0-9]{8})T(?<hour>[0-9]{2})[0-9]{4}Z?$", RegexOptions.IgnoreCase)]
    private static partial Regex TimedEnd();
}
