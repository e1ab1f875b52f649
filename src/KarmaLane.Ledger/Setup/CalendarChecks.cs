namespace KarmaLane.Ledger.Setup;

/// <summary>What makes rules that are sound in themselves impossible from where a scheme stands.</summary>
internal static class CalendarChecks
{
    private const int LastFirstYear = 2500;

    public static Refusal? OfNew(SchemeRules rules, Instant now) =>
        OfStart(rules, now) ?? OfLastDay(rules, rules.ServiceDayFrom(rules.FirstDay));

    /// <param name="reopensOn">The day that opens at once under these rules, if any does.</param>
    public static Refusal? OfChange(SchemeState scheme, SchemeRules rules, LocalDate? reopensOn, Instant now)
    {
        if (scheme.Ended) return Refusals.Ended;
        if (rules.FirstDay != scheme.NextRules.FirstDay && OfStart(rules, now) is { } start) return start;

        var first = reopensOn is null ? scheme.OpenDay : scheme.LastSettled?.Date ?? rules.FirstDay;
        if (rules.Clock != scheme.NextRules.Clock && IsBacklog(rules, first, now))
        {
            return Refusal.Conflict(
                "\"clock\" cannot become scheduled while the open day is over a year ago, since every day since would settle.",
                "clock");
        }

        return OfLastDay(rules, reopensOn ?? scheme.OpenDay) ?? (reopensOn is null ? OfHandover(scheme, rules) : null);
    }

    private static Refusal? OfLastDay(SchemeRules rules, LocalDate open) =>
        rules.LastDay < open ? Refusal.Invalid("lastDay", $"must not be before the open day, {open.ToIso()}") : null;

    // Each cut-off follows the last, also where one day's rules give way to the next's.
    private static Refusal? OfHandover(SchemeState scheme, SchemeRules rules)
    {
        var last = new DayRound(scheme.OpenDay, scheme.Rules.RoundsADay() - 1);
        if ((rules.Rounds ?? scheme.Rules.Rounds) is null || scheme.Rules.RoundAfter(last, rules) is not { } next) return null;
        if (rules.CutoffOf(next) > scheme.Rules.CutoffOf(last)) return null;
        return Refusal.Invalid(
            rules.Rounds is null ? "cutoff" : "rounds[0].cutoff",
            $"would close {next.Date.ToIso()} before the open day, {last.Date.ToIso()}, has closed. "
            + "Make this change while the last day before a weekend or a holiday is open");
    }

    private static Refusal? OfStart(SchemeRules rules, Instant now)
    {
        // No date past the calendar's end can be stored, so a scheme starts well short of it.
        if (rules.FirstDay.Year > LastFirstYear)
        {
            return Refusal.Invalid("firstDay", $"must be no later than the year {LastFirstYear}");
        }

        return IsBacklog(rules, rules.FirstDay, now)
            ? Refusal.Invalid("firstDay", "must be within the past year under the scheduled clock, "
                + "which would settle every day since. Replay older days with the manual clock")
            : null;
    }

    private static bool IsBacklog(SchemeRules rules, LocalDate from, Instant now) =>
        rules.Clock == Clock.Scheduled && from < now.InZone(rules.TimeZone).Date.PlusYears(-1);
}
