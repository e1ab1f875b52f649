using System.Text.RegularExpressions;
using KarmaLane.Core.Roster;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files.Tables;

/// <summary>What a kind of table holds.</summary>
/// <param name="Required">A header needs a column from each group.</param>
/// <param name="CanWarn">Whether the reader's result has warnings. Where it has none, a doubt is a refusal.</param>
internal sealed record Layout(IReadOnlyList<Column> Columns, IReadOnlyList<Column[]> Required, bool CanWarn = false)
{
    /// <summary>For columns too varied to list: gives each heading its column, or null to look among the listed.</summary>
    public Func<string[], Column?[]>? Recognise { get; init; }
}

/// <summary>A column that a reader looks for. Its own name outranks the other headings that people give it.</summary>
/// <param name="otherHeadings">Separated by commas.</param>
internal sealed partial class Column(string name, string otherHeadings)
{
    private readonly string _own = Fold(name);
    private readonly HashSet<string> _others = [.. otherHeadings.Split(',').Select(Fold)];

    public string Name => name;

    /// <summary>Every heading that means it, folded.</summary>
    public IEnumerable<string> Headings => _others.Prepend(_own);

    /// <summary>Whether it may stand several times, as "Plate 1" and "Plate 2".</summary>
    public bool Repeats { get; init; }

    /// <summary>A heading without its case, spacing, punctuation or remark in brackets.</summary>
    public static string Fold(string heading) =>
        heading.Length > Core.Limits.Text ? "" : Details.Fold(Remark().Replace(Typed.Tidy(heading), ""));

    /// <summary>How surely a folded heading means this column. Zero is not at all.</summary>
    public int Fit(string folded)
    {
        if (Repeats) folded = folded.TrimEnd('1', '2', '3', '4', '5', '6', '7', '8', '9', '0');
        return folded == _own ? 3 : _others.Contains(folded) ? 2 : 0;
    }

    [GeneratedRegex(@"(?<=.)[(\[].*[)\]]")]
    private static partial Regex Remark();
}
