using KarmaLane.Core;
using KarmaLane.Core.Demand;
using KarmaLane.Core.Schemes;
using KarmaLane.Files.Reading;
using KarmaLane.Files.Tables;
using NodaTime;

namespace KarmaLane.Files;

/// <summary>Hourly counts of a road's traffic, by the local clock.</summary>
public static class TrafficFile
{
    private static readonly Column Volume = new(
        "traffic_volume", "volume, count, counts, traffic, traffic count, vehicles, vehicle count, number of vehicles, vehicles per hour, "
        + "flow, total volume, hourly volume, hourly count, all motor vehicles, Anzahl");

    private static readonly Column Holiday = new("holiday", "holidays, holiday name, is holiday, public holiday, bank holiday, Feiertag");

    private static readonly Layout Layout = new([.. TimeColumns.All, Volume, Holiday], [TimeColumns.Required, [Volume]]);

    private static readonly HashSet<string> NoHoliday =
        new(["none", "no", "n", "false", "f", "0", "0.0", "na", "nan", "null"], StringComparer.OrdinalIgnoreCase);

    public static MorningTraffic Read(Stream file)
    {
        using var table = new Table(file, Layout);
        var readings = table.Rows().Select(Read).OfType<Reading>().ToList();
        table.RefuseIfAnyProblem();
        if (readings.Count == 0) throw Refuse.Invalid("The file has a header, but no counts.");

        var order = OrderOf(readings);
        var counted = CountOnce(readings, order, table);
        var holidays = readings.Where(each => each.IsHoliday).Select(DateOf).Where(IsWeekday).ToHashSet();
        var days = new DateInterval(readings.Min(DateOf), readings.Max(DateOf))
            .Where(date => IsWeekday(date) && !holidays.Contains(date))
            .Select(date => new CountedDay(date, [.. MorningHours().Select(hour => counted.GetValueOrDefault((date, hour))?.Count)]))
            .ToList();
        return new MorningTraffic(days, [.. holidays.Order()], [.. MorningHours().Select(hour => MeanAt(hour, days))]);

        LocalDate DateOf(Reading reading) => reading.Date.In(order)!.Value;
    }

    private static Reading? Read(Row row)
    {
        var when = TimeColumns.Read(row, wholeHours: true);
        if (when is { Date: null }) row.Check(TimeColumns.Main(row), "needs a date as well as a time");

        // Spreadsheets leave the time off a midnight.
        var time = when?.Time ?? LocalTime.Midnight;
        if (time.Minute != 0) row.Check(TimeColumns.Main(row), "must be on the hour; add up shorter counts into hourly ones");

        var text = row.Value(Volume);
        var count = text is null ? null : Numbers.ParseCount(text);
        if (text is not null && count is null) row.Check(Volume, $"must be a whole number from 0 to {Limits.Accounts}, or blank", text);

        var isHoliday = row.Value(Holiday) is { } name && !NoHoliday.Contains(name);
        return row.IsSound ? new Reading(row.Number, when!.Value.Date!.Value, time.Hour, count, isHoliday) : null;
    }

    private static DateOrder OrderOf(List<Reading> readings) =>
        readings.Where(each => each.Date.Proves is not null).DistinctBy(each => each.Date.Proves).ToList() switch
        {
            [var proof] => proof.Date.Proves!.Value,
            [var one, var other] => throw Refuse.Invalid(
                $"Rows {one.Row} and {other.Row} put day and month in opposite orders. Write the dates as 2027-03-01."),
            _ when readings.Find(each => !each.Date.IsPlain) is { Date: { DayFirst: { } one, MonthFirst: { } other } } unclear =>
                throw Refuse.Invalid(
                    $"Row {unclear.Row}: the date could be {one.ToIso()} or {other.ToIso()}, "
                    + "and no row shows whether day or month comes first. Write the dates as 2027-03-01."),
            _ => DateOrder.DayFirst,
        };

    private static Dictionary<(LocalDate, int), Reading> CountOnce(List<Reading> readings, DateOrder order, Table table)
    {
        var counted = new Dictionary<(LocalDate, int), Reading>();
        foreach (var reading in readings.Where(each => each.Count is not null))
        {
            var date = reading.Date.In(order)!.Value;

            // Clocks go back in the small hours of a weekend, when one hour rightly has two counts.
            if (counted.TryAdd((date, reading.Hour), reading) || (!IsWeekday(date) && reading.Hour < 4)) continue;
            if (counted[(date, reading.Hour)] is var first && first.Count != reading.Count)
            {
                var cause = $"{date.ToIso()} {reading.Hour:00}:00 has {reading.Count} here but {first.Count} in row {first.Row}; "
                    + "keep one count an hour";
                table.Report(new RowProblem(reading.Row, table.Header.NameOf(Volume), cause));
            }
        }

        table.RefuseIfAnyProblem();
        return counted;
    }

    private static double MeanAt(int hour, List<CountedDay> days) =>
        days.Average(day => day.Counts[hour - MorningTraffic.FirstHour])
        ?? throw Refuse.Invalid(
            $"No working day has a count for the hour from {hour:00}:00. Each hour from 06:00 to 10:00 needs at least one.");

    private static IEnumerable<int> MorningHours() => Enumerable.Range(MorningTraffic.FirstHour, MorningTraffic.Hours);

    private static bool IsWeekday(LocalDate date) => date.DayOfWeek < IsoDayOfWeek.Saturday;

    private sealed record Reading(int Row, WrittenDate Date, int Hour, int? Count, bool IsHoliday);
}
