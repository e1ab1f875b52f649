using KarmaLane.Core;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files.Tables;

/// <summary>One row of a table, read by column. A cell that is blank or absent is null.</summary>
internal sealed class Row(Table table, Line line)
{
    private HashSet<Column>? _faulted;

    public int Number => line.Number;

    public bool IsSound => _faulted is null;

    public bool Has(Column column) => table.Header.Has(column);

    /// <summary>The cell, letter for letter.</summary>
    public string? Exact(Column column) => table.Header.PlacesOf(column) is [var at, ..] ? At(at, column) : null;

    /// <summary>The cell, tidied.</summary>
    public string? Text(Column column) => Exact(column) is { } text ? Typed.Tidy(text) : null;

    /// <summary>The cell, unless it only says that there is nothing to say.</summary>
    public string? Value(Column column) => ValueOf(Exact(column));

    /// <summary>The values of a column that repeats.</summary>
    public IEnumerable<string> Values(Column column) =>
        table.Header.PlacesOf(column).TakeWhile(at => at < line.Cells.Length).Select(at => ValueOf(At(at, column))).OfType<string>();

    /// <summary>Reports a cell's first fault, if there is one.</summary>
    public void Check(Column column, string? fault, string? value = null)
    {
        if (fault is null || !(_faulted ??= []).Add(column)) return;
        table.Report(new RowProblem(Number, table.Header.NameOf(column), value is null ? fault : $"{Core.Text.Quote(value)} {fault}"));
    }

    private static string? ValueOf(string? text) => text is null or "-" or "–" or "—" or "n/a" or "N/A" ? null : Typed.Tidy(text);

    private string? At(int place, Column column)
    {
        var cell = place < line.Cells.Length ? line.Cells[place] : "";
        if (cell is "#N/A" or "#VALUE!" or "#REF!" or "#DIV/0!" or "#NAME?" or "#NUM!" or "#NULL!" or "#SPILL!")
        {
            Check(column, "holds a formula's error in place of a value");
            return null;
        }

        return Formulas.Restore(cell) is { Length: > 0 } text ? text : null;
    }
}
