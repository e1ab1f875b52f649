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
    private readonly Interval[] _windows;
    private readonly Interval[] _overnight;
    private DateOrder? _order;

    private PassagesFile(SchemeRules rules, LocalDate day, Interval[] windows)
    {
        (_rules, _day, _windows) = (rules, day, windows);
        _overnight = Array.FindAll(windows, window => window.End > rules.InstantOf(day.PlusDays(1).AtMidnight()));
    }

    /// <summary>The good rows, whatever their date. After the last, it throws if any row was bad.</summary>
    public static IEnumerable<Passage> Read(Stream file, SchemeRules rules, LocalDate day) =>
        Read(file, new PassagesFile(rules, day, [.. rules.Auctions.Select(auction => rules.WindowOn(day, auction)).Distinct()]));

    /// <summary>The same for one lane, whose window alone says which date a bare time is on.</summary>
    public static IEnumerable<Passage> Read(Stream file, SchemeRules rules, LocalDate day, Interval window) =>
        Read(file, new PassagesFile(rules, day, [window]));

    private static IEnumerable<Passage> Read(Stream file, PassagesFile reader)
    {
        using var table = new Table(file, Layout);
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

        if (written is null && time is { } bare) return OnTheDayOrAfter(row, bare, offset);

        var date = written is null ? _day : DateOf(written.Value);
        if (time is null) row.Check(TimeColumns.Main(row), "needs a time of day, such as 07:15");
        if (date is null) row.Check(TimeColumns.Main(row), "leaves the order of day and month in doubt; write the date as 2027-03-01");
        return date + time is { } local ? InstantOf(local, offset) : null;
    }

    /// <summary>A time with no date is on the day, unless a window that passes midnight holds it on the next.</summary>
    private Instant OnTheDayOrAfter(Row row, LocalTime time, Offset? offset)
    {
        var onTheDay = InstantOf(_day + time, offset);
        if (_overnight.Length == 0) return onTheDay;

        var after = InstantOf(_day.PlusDays(1) + time, offset);
        if (!Array.Exists(_overnight, window => window.Contains(after))) return onTheDay;
        if (Array.Exists(_windows, window => window.Contains(onTheDay)))
        {
            row.Check(TimeColumns.Main(row), "is in one window on the day and in another on the next date; add the date");
        }

        return after;
    }

    private Instant InstantOf(LocalDateTime local, Offset? offset) =>
        offset is null ? _rules.InstantOf(local) : local.WithOffset(offset.Value).ToInstant();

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
