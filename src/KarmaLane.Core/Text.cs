using System.Text.RegularExpressions;

namespace KarmaLane.Core;

/// <summary>Checks on text that people type. Each gives the cause of a fault, or null.</summary>
public static partial class Text
{
    /// <summary>The id of a scheme or an auction, which stands unescaped in addresses, logs and files.</summary>
    public static string? FaultInId(string? id) => id is { Length: <= Limits.SchemeOrAuctionId } && Id().IsMatch(id)
        ? null
        : $"must be 1 to {Limits.SchemeOrAuctionId} letters, digits, dots, dashes or underscores, starting with a letter or digit";

    public static string? FaultInLine(string? text, int maxLength = Limits.Text) => text switch
    {
        null => null,
        _ when text.Length > maxLength => $"must be at most {maxLength} characters long",
        _ when text.AsSpan().ContainsAnyInRange('\0', '\u001f') => "must be one line, with no control characters",
        _ => null,
    };

    public static string? FaultInReason(string? reason) =>
        string.IsNullOrWhiteSpace(reason) ? "is required: say why, for the record" : FaultInLine(reason.ReplaceLineEndings(" "), Limits.Reason);

    /// <summary>Someone's text, cut short and on one line, to repeat in a message.</summary>
    public static string Quote(string? text)
    {
        const int Shown = 60;
        var runes = (text ?? "").EnumerateRunes().Take(Shown + 1).Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString()).ToList();
        return $"\"{string.Concat(runes.Take(Shown))}{(runes.Count > Shown ? "…" : "")}\"";
    }

    [GeneratedRegex(@"^[A-Za-z0-9][A-Za-z0-9._-]*\z")]
    private static partial Regex Id();
}
