using System.Text;

namespace KarmaLane.Files.Reading;

/// <summary>Evens out text that looks the same but was typed or pasted differently.</summary>
internal static class Typed
{
    // string.Normalize does nothing without ICU, which the program does not load. These are the accents of Europe's alphabets.
    private static readonly Dictionary<char, (string Bare, string Accented)> Accents = new()
    {
        ['\u0300'] = ("AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
        ['\u0301'] = ("ACEILNORSUYZaceilnorsuyz", "ÁĆÉÍĹŃÓŔŚÚÝŹáćéíĺńóŕśúýź"),
        ['\u0302'] = ("AEIOUWYaeiouwy", "ÂÊÎÔÛŴŶâêîôûŵŷ"),
        ['\u0303'] = ("ANOano", "ÃÑÕãñõ"),
        ['\u0304'] = ("AEIOUaeiou", "ĀĒĪŌŪāēīōū"),
        ['\u0306'] = ("AGagИи", "ĂĞăğЙй"),
        ['\u0307'] = ("EIZez", "ĖİŻėż"),
        ['\u0308'] = ("AEIOUYaeiouyЕеІі", "ÄËÏÖÜŸäëïöüÿЁёЇї"),
        ['\u030A'] = ("AUau", "ÅŮåů"),
        ['\u030B'] = ("OUou", "ŐŰőű"),
        ['\u030C'] = ("CDELNRSTZcdelnrstz", "ČĎĚĽŇŘŠŤŽčďěľňřšťž"),
        ['\u0326'] = ("STst", "ȘȚșț"),
        ['\u0327'] = ("CGKLNSTcgklnst", "ÇĢĶĻŅŞŢçģķļņşţ"),
        ['\u0328'] = ("AEIUaeiu", "ĄĘĮŲąęįų"),
    };

    /// <summary>Trims white space, and the invisible characters that exports and web pages leave.</summary>
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text)
    {
        while (text is [var first, .. var rest] && IsInvisible(first)) text = rest;
        while (text is [.. var rest, var last] && IsInvisible(last)) text = rest;
        return text;
    }

    /// <summary>Makes no-break spaces and full-width letters and numbers plain, and joins accents to their letters.</summary>
    public static string Tidy(string text)
    {
        if (Ascii.IsValid(text)) return text;

        var tidy = new StringBuilder(text.Length);
        foreach (var character in text)
        {
            if (tidy.Length > 0 && Accents.TryGetValue(character, out var accent) && accent.Bare.IndexOf(tidy[^1]) is var at and >= 0)
            {
                tidy[^1] = accent.Accented[at];
                continue;
            }

            tidy.Append(character switch
            {
                '\u00A0' or '\u2009' or '\u202F' => ' ',
                (>= '０' and <= '９') or (>= 'Ａ' and <= 'Ｚ') or (>= 'ａ' and <= 'ｚ') or '．' or '－' or '％' =>
                    (char)(character - '！' + '!'),
                _ => character,
            });
        }

        return tidy.ToString();
    }

    private static bool IsInvisible(char character) => char.IsWhiteSpace(character) || character is '\0' or '\u001A' or '\u200B' or '\uFEFF';
}
