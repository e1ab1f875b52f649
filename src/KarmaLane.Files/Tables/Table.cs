using System.Text.RegularExpressions;
using KarmaLane.Core;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files.Tables;

/// <summary>The table in a CSV or xlsx file, read a row at a time. It gathers the problems that its reader finds.</summary>
internal sealed partial class Table : IDisposable
{
    private readonly Workbook? _workbook;
    private readonly List<string> _warnings = [];
    private readonly List<RowProblem> _problems = [];

    public Table(Stream file, Layout layout)
    {
        Refuse.IfEmptyOrOver(Limits.TableBytes, file);
        _workbook = Workbook.Open(file);
        try
        {
            Header = Header.Find(_workbook?.Sheets() ?? TextSheets(file), layout, _warnings);
        }
        catch
        {
            Dispose();
            throw;
        }

        foreach (var heading in Header.Ignored) Warn($"The column {Text.Quote(heading)} was ignored.");
    }

    public Header Header { get; }

    public IReadOnlyList<string> Warnings => _warnings;

    public IReadOnlyList<RowProblem> Problems => _problems;

    public int ProblemCount { get; private set; }

    public IEnumerable<Row> Rows()
    {
        // A row is held back until the next is seen, because only the last can be a total.
        Line? held = null;
        foreach (var line in Header.Sheet.Lines.Where(line => line.Number > Header.Line.Number && !IsDecoration(line)))
        {
            if (held is not null && Fits(held)) yield return new Row(this, held);
            held = line;
        }

        if (held is null) yield break;
        if (IsTotal(held)) Warn($"Row {held.Number} looks like a total, and was ignored.");
        else if (Fits(held)) yield return new Row(this, held);
    }

    public void Report(RowProblem problem)
    {
        if (++ProblemCount <= Limits.ListedProblems) _problems.Add(problem);
    }

    public void Warn(string warning)
    {
        if (_warnings.Count < Limits.ListedWarnings) _warnings.Add(warning);
    }

    public void RefuseIfAnyProblem()
    {
        if (ProblemCount > 0) throw new RefusedException(Refusal.BadRows([.. _problems.OrderBy(problem => problem.Row)], ProblemCount));
    }

    public void Dispose() => _workbook?.Dispose();

    private static bool IsTotal(Line line) =>
        line.Cells.Where(cell => cell.Length > 0).ToArray() is [var label, .. var sums]
        && TotalLabel().IsMatch(label) && sums.All(sum => Numbers.Parse(sum) is not null || Numbers.ParseCount(sum) is not null);

    [GeneratedRegex(
        @"^((grand )?totals?|sum|summe|gesamt|totaal|totale):?$|^\(?(total:? )?[0-9]+ (rows?|records?)( affected)?\)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex TotalLabel();

    [GeneratedRegex(@"^(```|:?-[-+: ]*)$")]
    private static partial Regex Ruler();

    private IReadOnlyList<Sheet> TextSheets(Stream file)
    {
        var encoding = TextEncoding.Detect(file);
        if (encoding == TextEncoding.Windows1252) Warn("The file was read as Windows-1252. If accents look wrong, save it as UTF-8.");
        return CsvReader.Sheets(file, encoding);
    }

    /// <summary>Only dashes, or the header again where two files were joined.</summary>
    private bool IsDecoration(Line line) =>
        Array.TrueForAll(line.Cells, cell => cell.Length == 0 || Ruler().IsMatch(cell))
        || (line.Cells.Length > 1 && line.Cells.AsSpan().SequenceEqual(Header.Line.Cells));

    /// <summary>In a text file, a value past the last heading means that a separator has pushed the others out of place.</summary>
    private bool Fits(Line line)
    {
        var last = Array.FindLastIndex(line.Cells, cell => cell.Length > 0);
        if (_workbook is not null || last < Header.Line.Cells.Length) return true;

        var cause = $"{Text.Quote(line.Cells[last])} lies past the last heading; put quotes around a value that holds the separator";
        Report(new RowProblem(line.Number, Header.NameAt(last), cause));
        return false;
    }
}
