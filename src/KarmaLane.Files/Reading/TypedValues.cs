using System.Globalization;
using System.Text.Json.Serialization;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Json;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;
using NodaTime;
using Calendar = KarmaLane.Core.Schemes.Calendar;

namespace KarmaLane.Files.Reading;

/// <summary>Reads the values of a JSON file as a person types them, wherever there is only one way to take them.</summary>
internal static class TypedValues
{
    public static JsonConverter[] Converters =>
    [
        new Reader<int>("a whole number such as 1100, with no thousands mark", Whole),
        new Reader<double>("a number such as 2.5", Number),
        new Reader<LocalDate>($"{Calendar.ExpectedDate}, with a whole year and no doubt which is the month", Date),
        new Reader<LocalTime>("a time of day such as 07:30", Time),
        new Reader<Weekday>("a day of the week, such as mon", Day),
        Word<Clock>(), Word<Recipients>(), Word<Strategy>(),
    ];

    private static Reader<T> Word<T>()
        where T : struct, Enum => new($"one of {string.Join(", ", Words.All<T>())}", text => Words.TryParse<T>(text, out var word) ? word : null);

    // 1100.0 is whole, but 1.000 may be a thousand.
    private static int? Whole(string text) =>
        text.Split('.') is [_] or [_, "0" or "00"] && int.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var whole) ? whole : null;

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;

    // The year must be whole, since 27-03-01 may be in 2001 or in 2027.
    private static LocalDate? Date(string text) =>
        WrittenDate.Parse(text) is { } written && (written.IsPlain || written.Proves is not null) && (written.DayFirst ?? written.MonthFirst) is { } date
        && text.Contains($"{date.Year}", StringComparison.Ordinal) ? date : null;

    // In a table, 0.30 is a spreadsheet's share of a day. Here it is more likely half past midnight, so it is refused.
    private static LocalTime? Time(string text) => text == "24:00"
        ? LocalTime.Midnight
        : Numbers.Parse(text) is null && WrittenTime.Parse(text) is { Date: null, Offset: null, Time: { NanosecondOfSecond: 0 } time } ? time : null;

    private static Weekday? Day(string text) =>
        text.Length >= 3 && Words.TryParse<Weekday>(text[..3], out var day)
        && Enum.GetNames<DayOfWeek>().Any(name => name.StartsWith(text, StringComparison.OrdinalIgnoreCase)) ? day : null;

    private sealed class Reader<T>(string expected, Func<string, T?> parse) : TextConverter<T>(expected)
        where T : struct
    {
        protected override bool TryParse(string text, out T value)
        {
            var parsed = parse(text.Trim());
            value = parsed.GetValueOrDefault();
            return parsed.HasValue;
        }

        protected override string Format(T value) => throw new NotSupportedException("Values are written in the API's own spelling.");
    }
}
