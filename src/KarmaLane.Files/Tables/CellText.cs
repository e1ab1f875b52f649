using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files.Tables;

/// <summary>A workbook's cell as the text that a CSV file would hold.</summary>
internal static partial class CellText
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static string Of(IExcelDataReader row, int column) => row.GetValue(column) switch
    {
        null => row.GetCellError(column) is null ? "" : "#VALUE!",
        string text => Typed.Trim(text) is var trimmed && trimmed.Length < text.Length ? trimmed.ToString() : text,
        double number => Of(number, row.GetNumberFormatString(column) ?? ""),
        int number => Of(number, row.GetNumberFormatString(column) ?? ""),

        // A time of day alone falls on the workbook's day zero, in 1899 or 1904. Fractions of a day are seldom exact seconds.
        DateTime moment => moment.AddMilliseconds(500).ToString(moment.Year <= 1904 ? "HH:mm:ss" : "yyyy-MM-dd HH:mm:ss", Invariant),
        TimeSpan span => (span + TimeSpan.FromMilliseconds(500)).ToString(span.Days == 0 ? @"hh\:mm\:ss" : "c", Invariant),
        var other => Convert.ToString(other, Invariant) ?? "",
    };

    private static string Of(double number, string format)
    {
        // A spreadsheet keeps 15 digits. The exponent shows that a longer id has lost some.
        if (!(Math.Abs(number) < 1e15)) return number.ToString("0.0#############E+0", Invariant);

        var exact = (decimal)number;
        if (format.EndsWith('%')) return $"{(exact * 100).ToString("0.###############", Invariant)}%";
        return exact.ToString(double.IsInteger(number) && PaddedDigits().IsMatch(format) ? format : null, Invariant);
    }

    // Such as 000, 00\-000 or "EMP"0000, which mean the same to .NET.
    [GeneratedRegex("""^("[^"]*"|\\.)*0(0|-| |"[^"]*"|\\.)*0$""")]
    private static partial Regex PaddedDigits();
}
