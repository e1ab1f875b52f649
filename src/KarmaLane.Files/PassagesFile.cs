using KarmaLane.Core.Schemes;
using KarmaLane.Files.Reading;
using KarmaLane.Files.Tables;
using NodaTime;
using static KarmaLane.Files.Tables.VehicleColumns;

namespace KarmaLane.Files;

/// <summary>A vehicle seen in the lane. It has a plate, a tag or both, as the file spells them.</summary>
public sealed record Passage(int Row, Instant At, string? Plate, string? Tag);

/// <summary>What the roadside saw on one day.</summary>
public sealed class PassagesFile
{
    private static readonly Layout Layout = new([.. TimeColumns.All, Plate, Tag], [TimeColumns.Required, [Plate, Tag]]);

    private readonly SchemeRules _rules;
    private readonly LocalDate _day;
    private DateOrder? _order;

    private PassagesFile(SchemeRules rules, LocalDate day) => (_rules, _day) = (rules, day);

    /// <summary>The good rows, whatever their date. After the last, it throws if any row was bad.</summary>
    public static IEnumerable<Passage> Read(Stream file, SchemeRules rules, LocalDate day)
    {
        using var table = new Table(file, Layout);
        var reader = new PassagesFile(rules, day);
        foreach (var row in table.Rows())
        {
            if (reader.Read(row) is { } passage) yield return passage;
        }

        table.RefuseIfAnyProblem();
    }

    private Passage? Read(Row row)
    {
        var (at, plate, tag) = (TimeOf(row), row.Value(Plate), row.Value(Tag));
        if (plate is not null) row.Check(Plate, FaultIn(plate), plate);
        if (tag is not null) row.Check(Tag, FaultIn(tag), tag);
        if ((plate ?? tag) is null) row.Check(row.Has(Plate) ? Plate : Tag, "a plate or a tag is required");
        return row.IsSound ? new Passage(row.Number, at!.Value, plate, tag) : null;
    }

    private Instant? TimeOf(Row row)
    {
        if (TimeColumns.Read(row) is not var (written, time, offset)) return null;

        var date = written is null ? _day : DateOf(written.Value);
        if (time is null) row.Check(TimeColumns.Main(row), "needs a time of day, such as 07:15");
        if (date is null) row.Check(TimeColumns.Main(row), "leaves the order of day and month in doubt; write the date as 2027-03-01");
        if (date + time is not { } local) return null;
        return offset is null ? _rules.InstantOf(local) : local.WithOffset(offset.Value).ToInstant();
    }

    /// <summary>The first date that shows the order, by itself or by falling on or beside the day, fixes it for the file.</summary>
    private LocalDate? DateOf(WrittenDate written)
    {
        if (written.IsPlain) return written.DayFirst;

        _order ??= written.Proves
            ?? (IsNear(written.DayFirst) ? DateOrder.DayFirst : IsNear(written.MonthFirst) ? DateOrder.MonthFirst : null);
        return _order is { } order ? written.In(order) : null;

        bool IsNear(LocalDate? date) => Math.Abs(Period.DaysBetween(_day, date!.Value)) <= 1;
    }
}
