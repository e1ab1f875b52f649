using System.Globalization;
using System.Text.RegularExpressions;
using KarmaLane.Core;
using NodaTime;

namespace KarmaLane.Files.Reading;

/// <summary>As much of a date, a time of day and an offset as a cell gives.</summary>
internal readonly partial record struct WrittenTime(WrittenDate? Date, LocalTime? Time, Offset? Offset = null)
{
    private const int LongestSpelling = 64;

    private static readonly LocalDateTime SpreadsheetDayZero = new(1899, 12, 30, 0, 0);

    public static WrittenTime? Parse(string text)
    {
        if (text.Length > LongestSpelling) return null;
        if (Clock().Match(text) is { Success: true } clock) return FromClock(clock, text[..clock.Index].TrimEnd());
        if (WrittenDate.Parse(text) is { } date) return new(date, null);
        return Numbers.Parse(text) is { } days ? FromSerial(days) : null;
    }

    private static WrittenTime? FromClock(Match clock, string before)
    {
        var date = WrittenDate.Parse(before);
        var (hour, minute, second) = (Number("hour"), Number("minute"), Number("second"));
        if (clock.Groups["half"] is { Success: true, Value: var half })
        {
            if (hour is < 1 or > 12) return null;
            hour = hour % 12 + (half is "p" or "P" ? 12 : 0);
        }

        var minutesEast = (Number("zoneHours") * 60 + Number("zoneMinutes")) * (clock.Groups["sign"].Value == "-" ? -1 : 1);
        if ((date is null && before.Length > 0) || hour > 23 || minute > 59 || second > 59 || Math.Abs(minutesEast) > 18 * 60) return null;

        var nanoseconds = int.Parse(clock.Groups["fraction"].Value.PadRight(9, '0'), CultureInfo.InvariantCulture);
        return new(
            date,
            LocalTime.FromHourMinuteSecondNanosecond(hour, minute, second, nanoseconds),
            clock.Groups["zone"].Success ? NodaTime.Offset.FromSeconds(minutesEast * 60) : null);

        int Number(string part) => clock.Groups[part].Success ? int.Parse(clock.Groups[part].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    /// <summary>A spreadsheet's count of days, which shows when a cell loses its format. Under 1, it is a time alone.</summary>
    private static WrittenTime? FromSerial(decimal days)
    {
        if (days is < 0 or > 1_000_000) return null;

        var moment = SpreadsheetDayZero.PlusSeconds((long)Math.Round(days * NodaConstants.SecondsPerDay));
        if (days < 1) return new(null, moment.TimeOfDay);
        return moment.Year is >= Limits.FirstYear and <= Limits.LastYear ? new(WrittenDate.Of(moment.Date), moment.TimeOfDay) : null;
    }

    [GeneratedRegex("""
        ( (^|,?\s(at\s)?|(?<=[0-9])[T_])
          ( (?<hour>[0-9]{1,2}) [:h] (?<minute>[0-9]{2}) (: (?<second>[0-9]{2}) ([.,] (?<fraction>[0-9]{1,9}))? )? (\s? (?<half>[ap]) \.?m\.?)?
          | (?<hour>[0-9]{1,2}) \s? (?<half>[ap]) \.?m\.? )
        | (?<=^[0-9]{8}) T (?<hour>[0-9]{2}) (?<minute>[0-9]{2}) (?<second>[0-9]{2})?
        )
        \s? (?<zone> Z | UTC | GMT | (UTC|GMT)? (?<sign>[-+]) (?<zoneHours>[0-9]{2}) (:? (?<zoneMinutes>[0-5][0-9]))? )? $
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Clock();
}
