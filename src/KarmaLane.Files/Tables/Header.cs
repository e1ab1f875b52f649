using KarmaLane.Core;
using KarmaLane.Files.Reading;

namespace KarmaLane.Files.Tables;

/// <summary>A row taken as a table's header, with the place of each column that it names.</summary>
internal sealed class Header
{
    private readonly Layout _layout;
    private readonly Dictionary<Column, int[]> _places = [];

    private Header(Sheet sheet, Line line, Layout layout)
    {
        (Sheet, Line, _layout) = (sheet, line, layout);
        var headings = Array.ConvertAll(line.Cells, Column.Fold);
        foreach (var (at, column) in (layout.Recognise?.Invoke(line.Cells) ?? []).Index())
        {
            if (column is null) continue;
            (headings[at], _places[column]) = ("", [.. PlacesOf(column).Take(1), at]);
            if (_places[column].Length == 1) Score++;
        }

        foreach (var column in layout.Columns)
        {
            var best = headings.Max(column.Fit);
            if (best == 0) continue;
            Score += best;
            var least = column.Repeats ? 1 : best;
            _places[column] = [.. headings.Index().Where(each => column.Fit(each.Item) >= least).Select(each => each.Index)];
        }
    }

    public Sheet Sheet { get; }

    public Line Line { get; }

    public IEnumerable<string> Ignored =>
        Line.Cells.Where((cell, at) => cell.Length > 0 && !_places.Values.Any(places => places.Contains(at)));

    private int Score { get; }

    private Column[]? Missing => _layout.Required.FirstOrDefault(group => !group.Any(Has));

    /// <summary>Of the rows near the top of each sheet, the one that names the most columns; the first if several do.</summary>
    public static Header Find(IReadOnlyList<Sheet> sheets, Layout layout, List<string> warnings)
    {
        var (candidates, faults) = (new List<Header>(), new List<RefusedException>());
        foreach (var sheet in sheets)
        {
            try
            {
                foreach (var line in sheet.Lines.Take(TableLimits.RowsAboveHeader + 1)) candidates.Add(new Header(sheet, line, layout));
            }
            catch (RefusedException fault) when (sheet.Name is null)
            {
                // Perhaps only the wrong separator. With the right one, the fault comes again when the rows are read.
                faults.Add(fault);
            }

            candidates = [.. Ranked(candidates).DistinctBy(each => each.Sheet)];
        }

        var best = candidates.FirstOrDefault();
        if (best is not { Missing: null })
        {
            throw faults.Count > 0 && faults.Count == sheets.Count ? faults[0] : best?.Incomplete() ?? Refuse.Invalid("The file is empty.");
        }

        foreach (var rival in candidates.Skip(1).Where(each => each is { Missing: null, Sheet.Name: not null }))
        {
            var both = $"The sheets {Text.Quote(best.Sheet.Name)} and {Text.Quote(rival.Sheet.Name)} both hold such a table.";
            if (!layout.CanWarn) throw Refuse.Invalid($"{both} Save the one that you mean as a file of its own.");
            warnings.Add($"{both} Only {Text.Quote(best.Sheet.Name)} was read.");
        }

        best.RefuseDoubles();
        return best;
    }

    public bool Has(Column column) => _places.ContainsKey(column);

    public int[] PlacesOf(Column column) => _places.GetValueOrDefault(column, []);

    /// <summary>The column's heading in the file's own words.</summary>
    public string NameOf(Column column) => PlacesOf(column) is [var at, ..] ? NameAt(at) : column.Name;

    /// <summary>The heading, or else the letters by which a spreadsheet knows the column.</summary>
    public string NameAt(int at) => Line.Cells.ElementAtOrDefault(at) is { Length: > 0 } heading ? Text.Quote(heading)[1..^1] : Letters(at);

    private static string Letters(int at) => $"{(at < 26 ? "" : Letters(at / 26 - 1))}{(char)('A' + at % 26)}";

    private static IEnumerable<Header> Ranked(IEnumerable<Header> headers) => headers
        .OrderByDescending(each => each.Score)
        .ThenBy(each => each.Missing is not null)
        .ThenByDescending(each => each.Score == 0 ? each.Line.Cells.Length : 0);

    private RefusedException Incomplete() => Refuse.Invalid(
        $"The file has no column {string.Join(" or ", Missing!.Select(column => $"\"{column.Name}\""))}. "
        + $"Row {Line.Number} looks most like its header: {string.Join(", ", Line.Cells.Take(12).Select(Text.Quote))}. "
        + "Add or rename a heading, and save the file as CSV or .xlsx.");

    private void RefuseDoubles()
    {
        foreach (var (column, places) in _places.Where(each => !each.Key.Repeats && each.Value.Length > 1))
        {
            throw Refuse.Invalid(
                $"Row {Line.Number}: both \"{NameAt(places[0])}\" and \"{NameAt(places[1])}\" could be the column \"{column.Name}\". "
                + $"Head one of them \"{column.Name}\", and the other something else.");
        }
    }
}
