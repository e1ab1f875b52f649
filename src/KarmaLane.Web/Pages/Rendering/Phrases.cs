namespace KarmaLane.Web.Pages.Rendering;

/// <summary>Pieces that several pages put into their sentences and headings.</summary>
internal static class Phrases
{
    /// <summary>A date, and the round's name where it has one.</summary>
    public static string Occasion(this Language language, LocalDate date, string? round, string? style = null) =>
        round is null ? language.Write(date, style) : $"{language.Write(date, style)} ({round})";

    public static string InWords(this Language language, Duration time) => time switch
    {
        { Days: > 0 } => language["{0:# day|# days} {1} h", time.Days, time.Hours],
        { Hours: > 0 } => language["{0} h {1} min", time.Hours, time.Minutes],
        { Minutes: > 0 } => language["{0} min", time.Minutes],
        _ => language["under a minute"],
    };

    /// <summary>For a date that stands first, since some languages write weekdays in lower case.</summary>
    public static string Capitalized(this string text) =>
        text is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : text;
}
