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
    private readonly ValueFormatter _formatter;

    private Language(string code, LanguageFile file) => (Code, _file, _formatter) = (code, file, new(file));

    public static IReadOnlyList<Language> All { get; } = [.. Load().OrderBy(language => language.Code, StringComparer.Ordinal)];

    public static Language English { get; } = Find("en")!;

    public string Code { get; }

    /// <summary>In the language itself.</summary>
    public string Name => _file.Name;

    /// <summary>Translates a whole sentence, and writes its values as <see cref="Write"/> does.</summary>
    /// <param name="english">Always a literal, so that a test can find it.</param>
    public string this[string english, params object?[] values] =>
        string.Format(_formatter, _file.Texts.GetValueOrDefault(english, english), values);

    public static Language? Find(string? code) =>
        All.FirstOrDefault(language => language.Code.Equals(code, StringComparison.OrdinalIgnoreCase));

    /// <summary>Writes karma, a number, a date, a weekday or a time as this language does.</summary>
    /// <param name="style">
    /// For karma, <c>short</c> or <c>exact</c>. For a date, <c>full</c>, <c>brief</c>, <c>short</c> or <c>weekday</c>.
    /// For a count, its plural forms, as in <c># day|# days</c>.
    /// </param>
    public string Write(object? value, string? style = null) => _formatter.Format(style, value, CultureInfo.InvariantCulture);

    private static IEnumerable<Language> Load()
    {
        var assembly = typeof(Language).Assembly;
        foreach (var name in assembly.GetManifestResourceNames().Where(name => name.EndsWith(".json", StringComparison.Ordinal)))
        {
            using var json = assembly.GetManifestResourceStream(name)!;
            yield return new(name[..^".json".Length], JsonSerializer.Deserialize<LanguageFile>(json, JsonSerializerOptions.Web)!);
        }
    }
}
