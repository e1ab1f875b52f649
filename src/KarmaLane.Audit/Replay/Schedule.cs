using KarmaLane.Audit.Log;
using KarmaLane.Core;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Audit.Replay;

/// <summary>Follows a scheme's rules and days: which round is open, under which rules, and what must be logged next.</summary>
internal sealed class Schedule
{
    private SchemeRules? _latest;
    private LocalDate? _day;
    private int _seasonDays;
    private int _round;
    private bool _hasEnded;

    /// <summary>The kind that the next entry must have, while a run of entries is under way.</summary>
    public string? Due { get; private set; } = Kinds.Key;

    public OpenDay? Open { get; private set; }

    public LocalDate? LastSettled { get; private set; }

    public int DaysSettled { get; private set; }

    public Karma Endowment => _latest?.Endowment ?? Karma.Zero;

    public Capacities Capacities { get; } = new();

    private string OpeningOrEnd => _round == 0 && NextDay(_latest!) > _latest!.LastDay ? Kinds.End : Kinds.Opening;

    /// <summary>Checks that an entry of this kind and day can come next.</summary>
    public void Admit(Entry entry)
    {
        var kind = entry.Event.Kind;
        Fault.Expect("Its kind", kind, Due ?? kind);
        Fault.Unless(
            Due is not null || kind is not (Kinds.Opening or Kinds.Season or Kinds.End),
            "Nothing before it calls for an entry of this kind.");
        Fault.Unless(
            !_hasEnded || kind is Kinds.Key or Kinds.Leave or Kinds.Refund or Kinds.Shutting or Kinds.Adjustment,
            "The scheme has ended, so no entry of this kind can follow.");

        var day = entry.Event is DayOpened && _round == 0 ? NextDay(_latest!) : _day ?? entry.Day;
        Fault.Expect("Its day", entry.Day.ToIso(), day.ToIso());
        _day = day;
        _hasEnded |= kind == Kinds.End;
        Due = kind == Kinds.Season ? OpeningOrEnd : _latest is null ? Kinds.Rules : null;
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

        // A draft's new rules apply at once. Between a day's rounds they wait, unless they change the endowment.
        var reopens = isDraft && (_round == 0 || rules.Endowment != Endowment);
        var open = reopens ? NextDay(rules) : _day!.Value;
        Fault.Unless(!(rules.LastDay < open), $"The last day is before the open day, {open.ToIso()}.");
        _latest = rules;
        if (reopens) (Due, _round) = (Kinds.Opening, 0);
    }

    public void OpenNext(DayOpened opening)
    {
        var rules = _round == 0 ? _latest! : Open!.Rules;
        Fault.Expect("Its round", opening.Round, rules.RoundAt(_round)?.Id);
        Open = new OpenDay(rules, opening);
    }

    public void Settle(DaySettled settled)
    {
        var redistribution = Open!.Rules.Redistribution;
        var endsDay = Open.Rules.EndsDay(_round);
        if (_round == 0) DaysSettled++;
        (LastSettled, _round) = (_day, endsDay ? 0 : _round + 1);

        if (endsDay) Capacities.Forget(_day!.Value);
        var seasonDay = endsDay ? redistribution.SeasonDayAfter(_seasonDays) : _seasonDays;
        Fault.Expect("The day of the season", settled.SeasonDay, seasonDay);
        (Due, _seasonDays) = endsDay && redistribution.EndsSeason(seasonDay) ? (Kinds.Season, 0) : (OpeningOrEnd, seasonDay);
    }

    private LocalDate NextDay(SchemeRules rules) =>
        LastSettled is { } day ? rules.ServiceDayAfter(day) : rules.ServiceDayFrom(rules.FirstDay);
}
