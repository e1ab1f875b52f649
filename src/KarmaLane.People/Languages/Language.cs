using System.Globalization;
using System.Text.Json;

namespace KarmaLane.People.Languages;

/// <summary>
/// What commuters read, in one language. Code is written in English, which is also the key to each translation. A language is
/// one file here, with its own names for months and its own separators, since the machine may lack ICU.
/// </summary>
public sealed class Language
{
    private readonly LanguageFile _file;

    private Language(string code, LanguageFile file) => (Code, _file) = (code, file);

    public static IReadOnlyList<Language> All { get; } = [.. Load().OrderBy(language => language.Code, StringComparer.Ordinal)];

    public static Language English { get; } = Find("en")!;

    public string Code { get; }

    /// <summary>In the language itself.</summary>
    public string Name => _file.Name;

    /// <summary>Translates a whole sentence, and writes karma, counts, dates and times into it as this language does.</summary>
    /// <param name="english">Always a literal, so that a test can find it.</param>
    public string this[string english, params object?[] values] => string.Format(
        CultureInfo.InvariantCulture, _file.Texts.GetValueOrDefault(english, english), Array.ConvertAll(values, Write));

    public static Language? Find(string? code) =>
        All.FirstOrDefault(language => language.Code.Equals(code, StringComparison.OrdinalIgnoreCase));

    private static IEnumerable<Language> Load()
    {
        var assembly = typeof(Language).Assembly;
        foreach (var name in assembly.GetManifestResourceNames().Where(name => name.EndsWith(".json", StringComparison.Ordinal)))
        {
            using var json = assembly.GetManifestResourceStream(name)!;
            yield return new(name[..^".json".Length], JsonSerializer.Deserialize<LanguageFile>(json, JsonSerializerOptions.Web)!);
        }
    }

    private object? Write(object? value) => value switch
    {
        Karma karma => ((decimal)karma.Micro / 1_000_000).ToString("N2", CultureInfo.InvariantCulture),
        int count => count.ToString("N0", CultureInfo.InvariantCulture),
        LocalDate date => date.ToString(_file.Date, CultureInfo.InvariantCulture),
        LocalTime time => time.ToString("HH:mm", CultureInfo.InvariantCulture),
        _ => value,
    };

    private sealed record LanguageFile(string Name, string Date, Dictionary<string, string> Texts);
}
