using KarmaLane.Audit.Log;
using KarmaLane.Core;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Audit.Replay;

/// <summary>Follows a scheme's rules and days: which day is open, under which rules, and what must be logged next.</summary>
internal sealed class Schedule
{
    private readonly Dictionary<LocalDate, Dictionary<string, int>> _overrides = [];
    private SchemeRules? _latest;
    private LocalDate? _day;
    private int _seasonDays;

    /// <summary>The kind that the next entry must have, while a run of entries is under way.</summary>
    public string? Due { get; private set; } = Kinds.Key;

    public OpenDay? Open { get; private set; }

    public LocalDate? LastSettled { get; private set; }

    public int DaysSettled { get; private set; }

    public Karma Endowment => _latest?.Endowment ?? Karma.Zero;

    public IReadOnlyDictionary<string, int> Overrides => _overrides.GetValueOrDefault(_day!.Value) ?? [];

    /// <summary>Checks that an entry of this kind and day can come next.</summary>
    public void Admit(Entry entry)
    {
        var kind = entry.Event.Kind;
        Fault.Expect("Its kind", kind, Due ?? kind);
        Fault.Unless(Due is not null || kind is not (Kinds.Opening or Kinds.Season), "Nothing before it calls for an entry of this kind.");

        var day = entry.Event is DayOpened ? NextDay(_latest!) : _day ?? entry.Day;
        Fault.Expect("Its day", entry.Day.ToIso(), day.ToIso());
        _day = day;
        Due = kind == Kinds.Season ? Kinds.Opening : _latest is null ? Kinds.Rules : null;
    }

    public void SetRules(SchemeRules rules, bool isDraft)
    {
        Fault.Unless(rules.Auctions.Count is > 0 and <= Limits.Auctions, $"The rules should have from 1 to {Limits.Auctions} auctions.");
        if (SchemeChecks.Of(rules).FirstOrDefault() is { } refusal) throw Fault.Of($"The rules are impossible: {refusal.Message}");

        if (_latest is null)
        {
            Fault.Expect("The day of the log's first entries", _day!.Value.ToIso(), NextDay(rules).ToIso());
        }
        else if (!isDraft)
        {
            Fault.Expect("The endowment, which is fixed once a commuter has joined,", rules.Endowment, _latest.Endowment);
            Fault.Expect("The first day, which is fixed once a commuter has joined,", rules.FirstDay.ToIso(), _latest.FirstDay.ToIso());
            Fault.Unless(rules.Pacing == _latest.Pacing, "The pacing changes, but is fixed once a commuter has joined.");
        }

        _latest = rules;
        Due = isDraft ? Kinds.Opening : null;
    }

    public void OpenNext(DayOpened opening) => Open = new OpenDay(_latest!, opening);

    public void Override(CapacitySet change)
    {
        Fault.Unless(change.Date >= _day, $"It changes a capacity on {change.Date.ToIso()}, which is before the open day.");
        if (Text.FaultInId(change.Auction) is { } fault) throw Fault.Of($"The auction's id {fault}.");
        if (SchemeChecks.OfCapacity("capacity", change.Capacity) is { } refusal) throw Fault.Of(refusal.Message);

        _overrides.TryAdd(change.Date, []);
        _overrides[change.Date][change.Auction] = change.Capacity;
    }

    public void Settle(DaySettled settled)
    {
        var redistribution = Open!.Rules.Redistribution;
        Fault.Expect("The day of the season", settled.SeasonDay, redistribution.SeasonDayAfter(_seasonDays));
        (Due, _seasonDays) = redistribution.EndsSeason(settled.SeasonDay) ? (Kinds.Season, 0) : (Kinds.Opening, settled.SeasonDay);
        _overrides.Remove(_day!.Value);
        LastSettled = _day;
        DaysSettled++;
    }

    private LocalDate NextDay(SchemeRules rules) =>
        LastSettled is { } day ? rules.ServiceDayAfter(day) : rules.ServiceDayFrom(rules.FirstDay);
}
