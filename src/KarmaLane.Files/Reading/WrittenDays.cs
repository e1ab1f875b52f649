using System.Text.RegularExpressions;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Files.Reading;

/// <summary>Days of the week as people list them: "Mon-Thu", "mon;wed", "Tuesdays and Fridays", "weekdays".</summary>
internal static partial class WrittenDays
{
    private const int Week = 7;

    /// <returns>The days in order, or null where any part is unknown or in doubt.</returns>
    public static IReadOnlyList<Weekday>? Parse(string text)
    {
        if (text.Length > Core.Limits.Text) return null;

        var plain = text.ToLowerInvariant().Replace("every day", "daily");
        var days = new SortedSet<Weekday>();
        foreach (var part in Separator().Split(Dash().Replace(plain, "-")).Where(part => part.Length > 0))
        {
            var ends = Array.ConvertAll(Spelled(part).Split('-'), Day);
            if (ends.Length > 2 || ends[0] is not { } first || ends[^1] is not { } last) return null;

            // A range may run over the weekend, as Sun-Thu does.
            var count = ((last - first + Week) % Week) + 1;
            days.UnionWith(Enumerable.Range((int)first, count).Select(day => (Weekday)(day % Week)));
        }

        return days.Count > 0 ? [.. days] : null;
    }

    public static string NameOf(Weekday day) => $"{IsoDayOfWeek.Monday + (int)day}";

    private static string Spelled(string part) => part switch
    {
        "weekdays" => "mon-fri",
        "weekend" or "weekends" => "sat-sun",
        "daily" or "all" => "mon-sun",
        _ => part,
    };

    /// <summary>Any start of a name that only one day has, so M and Th but not T.</summary>
    private static Weekday? Day(string word)
    {
        var start = word.Length > 3 && word.EndsWith('s') ? word[..^1] : word;
        var days = Enum.GetValues<Weekday>().Where(day => NameOf(day).StartsWith(start, StringComparison.OrdinalIgnoreCase));
        return days.ToList() is [var only] ? only : null;
    }

    [GeneratedRegex(@"\.?\s*([-–—]|\b(to|through|thru)\b)\s*")]
    private static partial Regex Dash();

    [GeneratedRegex(@"(?:[\s,;/|&+.]|\band\b)+")]
    private static partial Regex Separator();
}
