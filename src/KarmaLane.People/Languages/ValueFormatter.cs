using System.Globalization;
using System.Text.RegularExpressions;
using KarmaLane.Core.Schemes;

namespace KarmaLane.People.Languages;

/// <summary>Writes the values in a sentence, from a language's file alone.</summary>
internal sealed class ValueFormatter(LanguageFile file) : IFormatProvider, ICustomFormatter
{
    private readonly Regex[] _plurals = Array.ConvertAll(file.Plurals, pattern => new Regex(pattern));

    private readonly NumberFormatInfo _numbers = new()
    {
        NumberDecimalSeparator = file.DecimalSeparator,
        NumberGroupSeparator = file.GroupSeparator,
        NegativeSign = "−",
    };

    // .NET's weeks begin on Sunday, and its years have room for a thirteenth month.
    private readonly DateTimeFormatInfo _dates = new()
    {
        DayNames = [file.Weekdays[^1], .. file.Weekdays[..^1]],
        AbbreviatedDayNames = [file.ShortWeekdays[^1], .. file.ShortWeekdays[..^1]],
        MonthNames = [.. file.Months, ""],
        MonthGenitiveNames = [.. file.Months, ""],
        AbbreviatedMonthNames = [.. file.ShortMonths, ""],
        AbbreviatedMonthGenitiveNames = [.. file.ShortMonths, ""],
    };

    public object? GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

    public string Format(string? format, object? arg, IFormatProvider? formatProvider) => arg switch
    {
        Karma karma => Write(karma, format),
        int count => Write(count, format),
        long count => Write(count, format),
        double number => number.ToString(format ?? "#,0.##", _numbers),
        LocalDate date => date.ToDateOnly().ToString(file.Dates[format ?? "usual"], _dates),
        Weekday day => file.Weekdays[(int)day],
        LocalTime time => time.ToString(time.Second == 0 ? "HH:mm" : "HH:mm:ss", CultureInfo.InvariantCulture),
        _ => Convert.ToString(arg, CultureInfo.InvariantCulture) ?? "",
    };

    private string Write(Karma karma, string? style)
    {
        var pattern = style switch
        {
            "exact" => ExactPattern(karma),
            _ when karma.Micro is > -10_000 and < 10_000 and not 0 => "0.######",
            "short" => "#,0.##",
            _ => "#,0.00",
        };
        return ((decimal)karma.Micro / 1_000_000).ToString(pattern, _numbers);
    }

    // Three decimals look like thousands, and a form would not take them back, so they get a fourth.
    private static string ExactPattern(Karma karma) =>
        karma.Micro % 1_000 == 0 && karma.Micro % 10_000 != 0 ? "0.0000" : "0.######";

    private string Write(long count, string? plurals)
    {
        var digits = count.ToString("#,0", _numbers);
        if (plurals?.Split('|') is not { } forms) return digits;
        var index = Array.FindIndex(_plurals, plural => plural.IsMatch(count.ToString(CultureInfo.InvariantCulture)));
        return (forms.ElementAtOrDefault(index) ?? forms[^1]).Replace("#", digits, StringComparison.Ordinal);
    }
}
