using System.Globalization;
using System.Text.RegularExpressions;
using KarmaLane.Core;

namespace KarmaLane.Files.Reading;

/// <summary>Numbers as spreadsheets write them around the world. Each parser gives null for what it cannot read.</summary>
internal static partial class Numbers
{
    /// <summary>A number with a decimal point or comma, and no thousands.</summary>
    public static decimal? Parse(string text) =>
        decimal.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;

    /// <summary>A count is whole, so 5.545 and 5,545 can only be thousands.</summary>
    public static int? ParseCount(string text)
    {
        if (Grouped().Match(text) is { Success: true } grouped) text = string.Concat(grouped.Groups["whole"].Value.Where(char.IsAsciiDigit));
        return Parse(text) is >= 0 and <= Limits.Accounts and var value && decimal.IsInteger(value) ? (int)value : null;
    }

    [GeneratedRegex(@"^(?<whole>[1-9][0-9]{0,2}(?<mark>[.,'’ ])[0-9]{3}(\k<mark>[0-9]{3})*)((?!\k<mark>)[.,]0+)?$")]
    private static partial Regex Grouped();
}
