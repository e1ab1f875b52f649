using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using KarmaLane.People.Languages;

namespace KarmaLane.Architecture.Tests;

/// <summary>Holds each language's file to the sentences that the source asks for.</summary>
public sealed partial class TranslationTests
{
    private static readonly string Source = Path.Join(Checkout.Root, "src");

    private static readonly List<(string File, Match Use)> Uses =
    [
        .. from file in Directory.EnumerateFiles(Source, "*", SearchOption.AllDirectories)
           where Path.GetExtension(file) is ".cs" or ".razor"
           where !Path.GetRelativePath(Source, file).Split(Path.DirectorySeparatorChar).Contains("obj")
           from use in Use().Matches(Comment().Replace(File.ReadAllText(file), ""))
           select (file, use),
    ];

    private static readonly HashSet<string> Sentences =
        [.. Uses.Select(each => string.Concat(each.Use.Groups["part"].Captures.Select(part => Regex.Unescape(part.Value))))];

    public static TheoryData<string> Translated =>
        [.. Language.All.Where(language => language != Language.English).Select(language => language.Code)];

    [Fact]
    public void Only_literals_are_translated() => Violations.AssertNone(
        from each in Uses
        where !each.Use.Groups["part"].Success
        select $"{each.File} asks for a translation of something that is no literal");

    [Theory]
    [MemberData(nameof(Translated))]
    public void Every_sentence_has_a_translation(string code)
    {
        var texts = TextsOf(code);
        Violations.AssertNone(
            from sentence in Sentences
            where string.IsNullOrWhiteSpace(texts.GetValueOrDefault(sentence))
            select $"{code}.json lacks: {sentence}");
    }

    [Theory]
    [MemberData(nameof(Translated))]
    public void Every_translation_is_used(string code) =>
        Violations.AssertNone(TextsOf(code).Keys.Except(Sentences).Select(sentence => $"{code}.json has no use for: {sentence}"));

    [Theory]
    [MemberData(nameof(Translated))]
    public void A_translation_has_the_placeholders_of_its_English(string code) => Violations.AssertNone(
        from text in TextsOf(code)
        where !PlaceholdersOf(text.Key).SetEquals(PlaceholdersOf(text.Value))
            || CompositeFormat.Parse(text.Key).MinimumArgumentCount != CompositeFormat.Parse(text.Value).MinimumArgumentCount
        select $"{code}.json has \"{text.Value}\" for \"{text.Key}\"");

    // Plural forms are each language's own affair. Any other style must be kept.
    private static HashSet<string> PlaceholdersOf(string text) =>
    [
        .. from match in Placeholder().Matches(text)
           select match.Value.Contains('|', StringComparison.Ordinal) ? $"{{{match.Groups[1]}}}" : match.Value,
    ];

    private static Dictionary<string, string> TextsOf(string code) =>
        JsonElement.Parse(File.ReadAllText(Path.Join(Source, "KarmaLane.People", "Languages", $"{code}.json")))
            .GetProperty("texts").EnumerateObject().ToDictionary(text => text.Name, text => text.Value.GetString()!);

    // L[…], language[…] or Language()[…], with a literal or several that are joined by +.
    [GeneratedRegex("""(?:\bL|language|\.Language|Language\(\))\[(?:(?:\s*\+?\s*"(?<part>(?:[^"\\]|\\.)*)")+\s*[,\]])?""")]
    private static partial Regex Use();

    [GeneratedRegex(@"^\s*//.*$", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"\{(\d+)[^}]*\}")]
    private static partial Regex Placeholder();
}
