using System.Collections.Frozen;
using System.Text.Json;

namespace KarmaLane.Core.Json;

/// <summary>How enums are spelled outside the program: <c>DayNotOpen</c> is <c>day_not_open</c>.</summary>
public static class Words
{
    public static IEnumerable<string> All<T>()
        where T : struct, Enum => Enum.GetValues<T>().Select(ToWord);

    public static string ToWord<T>(this T value)
        where T : struct, Enum => Spelling<T>.Words[value];

    public static bool TryParse<T>(string? word, out T value)
        where T : struct, Enum => Spelling<T>.Values.TryGetValue(word ?? "", out value);

    public static T Parse<T>(string word)
        where T : struct, Enum => Spelling<T>.Values[word];

    private static class Spelling<T>
        where T : struct, Enum
    {
        public static readonly FrozenDictionary<T, string> Words =
            Enum.GetValues<T>().ToFrozenDictionary(value => value, value => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()));

        public static readonly FrozenDictionary<string, T> Values =
            Words.ToFrozenDictionary(pair => pair.Value, pair => pair.Key, StringComparer.OrdinalIgnoreCase);
    }
}
