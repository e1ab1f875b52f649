using System.Text.RegularExpressions;

namespace KarmaLane.Files.Tables;

/// <summary>Keeps a spreadsheet from running text as a formula, in a way that can be undone exactly.</summary>
internal static partial class Formulas
{
    // A cell also starts after a semicolon, where the spreadsheet's locale splits at those.
    private const string CellStart = "(?<=^|;)";
    private const string Formula = """(?=['"\s]*[-=+@－＝＋＠])""";

    public static string Defuse(string text) => Live().Replace(text, "'");

    /// <summary>Also unwraps <c>="007"</c>, by which other programs keep an id's zeros.</summary>
    public static string Restore(string cell) => cell switch
    {
        ['=', '"', .. var text, '"'] when !text.Contains('"') => text,
        _ => cell.Contains('\'') ? Defused().Replace(cell, "") : cell,
    };

    [GeneratedRegex(CellStart + Formula)]
    private static partial Regex Live();

    [GeneratedRegex(CellStart + "'" + Formula)]
    private static partial Regex Defused();
}
