using System.Text.RegularExpressions;

namespace KarmaLane.Cli;

/// <summary>Shows other people's text, such as a name or a reason, so that it cannot steer the terminal.</summary>
internal static partial class Terminal
{
    public static string Plain(string text) => Controls().Replace(text, " ");

    public static void WriteLine(string text) => Console.WriteLine(Plain(text));

    public static void WriteError(string text)
    {
        foreach (var line in text.Split('\n')) Console.Error.WriteLine(Plain(line));
    }

    // Control characters, and the marks that reverse the rest of a line.
    [GeneratedRegex(@"[\p{Cc}\u202A-\u202E\u2066-\u2069]")]
    private static partial Regex Controls();
}
