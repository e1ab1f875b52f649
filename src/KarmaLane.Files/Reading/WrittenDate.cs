using System.Globalization;
using System.Text.RegularExpressions;
using KarmaLane.Core;
using NodaTime;

namespace KarmaLane.Files.Reading;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>A date in both of its readings. They differ only for the likes of 01/03/2027, and one may then be impossible.</summary>
internal readonly partial record struct WrittenDate(LocalDate? DayFirst, LocalDate? MonthFirst)
{
    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;

    /// <summary>The order that this date can only be in.</summary>
    public DateOrder? Proves => DayFirst is null ? DateOrder.MonthFirst : MonthFirst is null ? DateOrder.DayFirst : null;

    public bool IsPlain => DayFirst == MonthFirst;

    public static WrittenDate Of(LocalDate date) => new(date, date);

    public static WrittenDate? Parse(string text)
    {
        if (Spelling().Match(text) is not { Success: true } match) return null;

        var (year, month, day) = (Number("year"), Number("month"), Number("day"));
        if (year < 100) year += year < Limits.FirstYear % 100 ? 2000 : 1900;
        if (match.Groups["name"] is { Success: true, Value: var name })
        {
            month = 1 + Array.FindIndex(Months, full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        }

        var date = Valid(year, month, day);
        var swapped = match.Groups["either"].Success ? Valid(year, day, month) : date;
        return (date ?? swapped) is null ? null : new WrittenDate(date, swapped);

        int Number(string part) => match.Groups[part].Success ? int.Parse(match.Groups[part].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    public LocalDate? In(DateOrder order) => order == DateOrder.DayFirst ? DayFirst : MonthFirst;

    private static LocalDate? Valid(int year, int month, int day) =>
        year is >= Limits.FirstYear and <= Limits.LastYear && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new LocalDate(year, month, day)
            : null;

    // Dates with dots put the day first wherever they are used.
    [GeneratedRegex("""
        ^((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+)?
        ( (?<year>[0-9]{4}) [-/.] (?<month>[0-9]{1,2}) [-/.] (?<day>[0-9]{1,2})
        | (?<year>[0-9]{4}) (?<month>[0-9]{2}) (?<day>[0-9]{2})
        | ( (?<day>[0-9]{1,2}) \.\s? (?<month>[0-9]{1,2}) \.\s?
          | (?<day>[0-9]{1,2}) (?<either>[-/]) (?<month>[0-9]{1,2}) [-/]
          | (?<day>[0-9]{1,2}) (st|nd|rd|th|\.)? [-/\s]? (?<name>[a-z]{3,9}) [.,]? [-/\s]?
          | (?<name>[a-z]{3,9}) \.? [-\s] (?<day>[0-9]{1,2}) (st|nd|rd|th)? ,? [-\s]
          ) (?<year>[0-9]{4}|[0-9]{2})
        )$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Spelling();
}
