using KarmaLane.Core;
using KarmaLane.Core.Roster;
using KarmaLane.Core.Schemes;
using KarmaLane.Files.Rosters;
using KarmaLane.Files.Tables;
using Columns = KarmaLane.Files.Tables.RosterColumns;

namespace KarmaLane.Files;

/// <summary>An office's list of commuters. Each row is checked by itself; repeats across rows are for the ledger to find.</summary>
public sealed class RosterFile : IRosterSource, IDisposable
{
    private readonly Table _table;
    private readonly TripReader _trips;
    private bool _warnedOfDecimalIds;

    private RosterFile(Stream file, SchemeRules rules)
    {
        var headings = new TripHeadings(rules);
        _table = new Table(file, headings.Layout);
        _trips = new TripReader(rules, _table.Header, headings.In(_table.Header));
    }

    public IEnumerable<RosterRow> Rows => _table.Rows().Select(Read).OfType<RosterRow>();

    public IReadOnlyList<string> Warnings => _table.Warnings;

    public IReadOnlyList<RowProblem> Problems => _table.Problems;

    public int ProblemCount => _table.ProblemCount;

    /// <summary>Finds the header. Reading <see cref="Rows"/> can still be refused, where the file is damaged further down.</summary>
    public static RosterFile Open(Stream file, SchemeRules rules) => new(file, rules);

    public void Dispose() => _table.Dispose();

    private static string? NameIn(Row row)
    {
        // Beside a first name, "Name" and "Nom" are often the family name.
        var (first, last, name) = (row.Text(Columns.FirstName), row.Text(Columns.LastName), row.Text(Columns.Name));
        var isWhole = name is not null && (first is null || last is not null || $" {name} ".Contains($" {first} "));
        var whole = isWhole ? name : $"{first} {last ?? name}".Trim();
        if (whole is not { Length: > 0 }) return null;

        // A name wrapped within its cell is still one line.
        if (whole.AsSpan().ContainsAny('\r', '\n', '\t')) whole = whole.ReplaceLineEndings(" ").Replace('\t', ' ');
        row.Check(Columns.Name, Text.FaultInLine(whole), whole);
        return whole;
    }

    private static string? Checked(Row row, Column column, Func<string, string?> faultIn)
    {
        var value = row.Value(column);
        if (value is not null) row.Check(column, faultIn(value), value);
        return value;
    }

    private static List<string>? PlatesIn(Row row)
    {
        var plates = row.Values(VehicleColumns.Plates).SelectMany(SplitPlates).ToList();
        foreach (var plate in plates) row.Check(VehicleColumns.Plates, VehicleColumns.FaultIn(plate), plate);
        if (plates.Count > 1) plates = [.. plates.DistinctBy(Details.Fold)];
        if (plates.Count > Limits.Plates) row.Check(VehicleColumns.Plates, $"must hold at most {Limits.Plates} plates");
        return plates.Count > 0 ? plates : null;
    }

    private static IEnumerable<string> SplitPlates(string cell)
    {
        const StringSplitOptions Parts = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        const int ShortestWholePlate = 5;

        // A slash can also stand within one plate, as in 12/3456.
        return cell.Split([';', ',', '|', '\r', '\n'], Parts).SelectMany(part =>
            part.Split('/', Parts) is { Length: > 1 } plates && plates.All(plate => plate.Length >= ShortestWholePlate) ? plates : [part]);
    }

    private RosterRow? Read(Row row)
    {
        var read = new RosterRow(
            row.Number, IdIn(row), NameIn(row), Checked(row, Columns.Email, Details.FaultInEmail), PlatesIn(row),
            Checked(row, VehicleColumns.Tag, VehicleColumns.FaultIn), Trip: null);
        var trips = _trips.Read(row);
        if (!row.IsSound) return null;
        return trips switch
        {
            [] => read,
            [{ Days: null } everyDay] => read with { Trip = everyDay.Trip },
            _ => read with { Trips = trips },
        };
    }

    private string IdIn(Row row)
    {
        var id = row.Exact(Columns.Id);
        row.Check(Columns.Id, Details.FaultInId(id) ?? VehicleColumns.FaultInDigits(id!), id);
        if (!_warnedOfDecimalIds && id is [_, .., '.', '0'] && id[..^2].All(char.IsAsciiDigit))
        {
            _warnedOfDecimalIds = true;
            _table.Warn($"Row {row.Number}: ids are text, so {Text.Quote(id)} is another commuter than {Text.Quote(id[..^2])}.");
        }

        return id ?? "";
    }
}
