using KarmaLane.Ledger;

namespace KarmaLane.Web.Pages.Commute;

/// <summary>Sentences that several of the commuter's pages share.</summary>
internal static class CommuterWording
{
    /// <returns>Null until there is a day to compare with.</returns>
    public static string? Chance(this Language language, SchemeState scheme, string auction, Karma bid) =>
        scheme.Advisor.History.RecordOf(auction, bid) switch
        {
            { Days: 0 } => null,
            { Days: 1, Wins: 1 } => language["This bid would have won last time."],
            { Days: 1 } => language["This bid would have lost last time."],
            var (wins, days) => language["This bid would have won on {0} of the last {1} days.", wins, days],
        };

    /// <returns>Null if the lane is open on that day, which is the open one or a later one.</returns>
    public static string? ClosureNote(this Language language, SchemeState scheme, LocalDate date, string? auction)
    {
        var held = scheme.RulesAhead(date)?.Auctions.FirstOrDefault(each => each.Id == auction);
        if (held is null || scheme.CapacityOn(date, held) > 0) return null;
        var closed = language["The lane for {0} is closed on {1}, so no bid can win it.", held.Name, date];
        return scheme.WhyClosed(date, held.Id) is { } reason ? $"{closed} {language["The reason: {0}", reason]}" : closed;
    }

    /// <summary>As <see cref="Form.Passes"/>, for the ledger's refusals, whose own messages are for programmers.</summary>
    public static bool PassesLedger(this Form form, Refusal? refusal) =>
        refusal is null || form.Passes(refusal with
        {
            Message = form.L.Explain(refusal),
            Field = refusal.Field == "amount" ? refusal.Field : null,
        });

    private static string Explain(this Language language, Refusal refusal) => refusal switch
    {
        _ when refusal == Refusals.Ended => language["This scheme has ended, so nothing was changed."],
        _ when refusal == Refusals.PlansFrozen => language["The places are being shared out just now. Try again in a moment."],
        { Code: RefusalCode.DayClosed } => language["Bidding for that trip has closed, so nothing was changed."],
        { Code: RefusalCode.InsufficientKarma } => language["That is more karma than you have."],
        { Code: RefusalCode.InvalidRequest, Field: "amount" } => language["Enter an amount of 0 or more."],
        { Code: RefusalCode.Unavailable } => language["We cannot tell whether that went through. Check below, and try again."],
        _ => language["The timetable changed while this page was open, so nothing was changed. Check below, and try again."],
    };
}
