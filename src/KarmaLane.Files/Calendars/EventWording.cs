using System.Text.RegularExpressions;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files.Calendars;

/// <summary>What an event says of itself. It is read apart from the dates, so that odd text never refuses a calendar.</summary>
internal sealed partial record EventWording(string Summary, string Description, string Categories)
{
    public static EventWording Of(string[] lines)
    {
        var (depth, own) = (0, new List<Match>());
        foreach (var line in lines)
        {
            // An alarm within the event has a description of its own.
            if (line.StartsWith("BEGIN:", StringComparison.OrdinalIgnoreCase)) depth++;
            else if (line.StartsWith("END:", StringComparison.OrdinalIgnoreCase)) depth--;
            else if (depth == 1 && Property().Match(line) is { Success: true } match) own.Add(match);
        }

        return new(TextOf("SUMMARY"), TextOf("DESCRIPTION"), TextOf("CATEGORIES"));

        string TextOf(string name) => string.Join(
            '\n',
            from match in own
            where match.Groups["name"].Value.Equals(name, StringComparison.OrdinalIgnoreCase)
            select Plain(Escape().Replace(match.Groups["text"].Value, Unescape)));
    }

    public bool Mentions(string text) =>
        $"{Summary}\n{Description}\n{Categories}".Contains(Plain(text), StringComparison.OrdinalIgnoreCase);

    private static string Plain(string text) => Typed.Tidy(text).Replace('’', '\'').Trim();

    private static string Unescape(Match escape) => escape.Value[1] is 'n' or 'N' ? "\n" : escape.Value[1..];

    [GeneratedRegex("""^(?<name>SUMMARY|DESCRIPTION|CATEGORIES)(;(?>"[^"]*"|[^":]+)*)?:(?<text>.*)""", RegexOptions.IgnoreCase)]
    private static partial Regex Property();

    [GeneratedRegex(@"\\[\\,;nN]")]
    private static partial Regex Escape();
}
