using System.Text.RegularExpressions;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files.Tables;

/// <summary>When a row happened: given in one column, or as a date and a time in two.</summary>
internal static partial class TimeColumns
{
    public static Column Both { get; } = new(
        "date_time", "date and time, timestamp, at, when, passed at, seen at, read at, detected at, local date time, "
        + "Zeitstempel, Zeitpunkt, horodatage");

    public static Column Time { get; } = new(
        "time", "hour, time of day, hour of day, local time, start time, start, hour beginning, passage time, time of passage, "
        + "Zeit, Uhrzeit, heure, hora, tijd");

    public static Column Date { get; } = new("date", "count date, passage date, Datum, fecha");

    /// <summary>Often only the weekday's name, so read only where nothing else gives the date.</summary>
    public static Column Day { get; } = new("day", "jour");

    public static Column[] All { get; } = [Time, Both, Date, Day];

    public static Column[] Required { get; } = [Time, Both, Date];

    /// <summary>The column to name in a problem with the row's time.</summary>
    public static Column Main(Row row) => row.Has(Both) ? Both : row.Has(Time) ? Time : Date;

    /// <summary>Null, with a problem reported, where it cannot be read.</summary>
    /// <param name="wholeHours">Whether 7 and 07:00-08:00 mean 07:00.</param>
    public static WrittenTime? Read(Row row, bool wholeHours = false)
    {
        var main = Main(row);
        var text = row.Text(main);
        if (wholeHours && text is not null) text = Hour().Replace(text, "${hour}:00");

        var when = Parse(row, main, text);
        var dateColumn = row.Has(Date) ? Date : Day;
        if (when is not { Date: null } time || !row.Has(dateColumn) || row.Text(dateColumn) is not { } date) return when;
        if (dateColumn == Day && WrittenTime.Parse(date)?.Date is null) return when;
        return Parse(row, dateColumn, date) is { } day ? time with { Date = day.Date } : null;
    }

    private static WrittenTime? Parse(Row row, Column column, string? text)
    {
        var when = text is null ? null : WrittenTime.Parse(text);
        if (when is null) row.Check(column, text is null ? "is required" : "is not a date or time such as 2027-03-01 07:00", text);
        return when;
    }

    [GeneratedRegex(@"^(?<hour>[0-9]{1,2})(:00\s?[-–]\s?[0-9]{1,2}:(00|59))?$")]
    private static partial Regex Hour();
}
