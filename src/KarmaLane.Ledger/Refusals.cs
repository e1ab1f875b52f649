namespace KarmaLane.Ledger;

/// <summary>The refusals that more than one part of the service gives.</summary>
public static class Refusals
{
    /// <summary>Plans bid as they stood at the cut-off, so none may change between that and the settlement.</summary>
    public static Refusal PlansFrozen { get; } = Outage.Retry("The day is settling, and plans cannot change until it has.");

    public static Refusal NotEnrolled { get; } = Refusal.NotFound("This commuter is not enrolled.");

    public static Refusal Ended { get; } = Refusal.Conflict("The scheme has ended. It can still be read and audited.");

    public static Refusal NotEnded(string done) => Refusal.Conflict(
        $"Only a scheme that has ended can be {done}. Give it a \"lastDay\"; it ends when that day has settled.");

    /// <param name="round">Null for the whole day.</param>
    public static Refusal DayClosed(LocalDate date, string? round = null) =>
        new(RefusalCode.DayClosed, $"{Name(date, round)} has closed.", "date");

    public static Refusal NotOpen(LocalDate date, string? round, string instead) =>
        new(RefusalCode.DayNotOpen, $"{Name(date, round)} is not open. {instead}", "date");

    public static Refusal UnknownRound(string id, IEnumerable<string?> rounds) => Refusal.Invalid(
        "round",
        rounds.OfType<string>().ToList() is [_, ..] known
            ? $"must be one of {string.Join(", ", known)}, not {Text.Quote(id)}"
            : $"is {Text.Quote(id)}, but there are no rounds. Leave it out");

    public static Refusal OtherRound(string field, string auction, string? round) =>
        Refusal.Invalid(field, $"is {auction}, which is not in round {round}");

    public static Refusal NoServiceDay(LocalDate date) => Refusal.NotFound($"The date {date.ToIso()} is not a service day.");

    public static Refusal NotSettled(DayRound round) => Refusal.NotFound(
        $"There are no results for {round.Date.ToIso()}: no such {(round.Index == 0 ? "day" : "round")} has settled.");

    public static Refusal NoResult(DayRound round, DayRound? lastSettled) => round <= lastSettled
        ? Refusal.NotFound($"This commuter neither bid nor received a dividend on {round.Date.ToIso()}.")
        : NotSettled(round);

    public static Refusal NoAuction(string id, LocalDate date) =>
        Refusal.NotFound($"There is no auction {Text.Quote(id)} on {date.ToIso()}.");

    public static Refusal UnknownAuction(string field, string? id, SchemeRules rules) => Refusal.Invalid(
        field,
        $"must be one of {string.Join(", ", rules.Auctions.Take(10).Select(auction => auction.Id))}"
        + (rules.Auctions.Count > 10 ? " and so on" : "")
        + (id is null ? "" : $", not {Text.Quote(id)}"));

    public static Refusal InsufficientKarma(Karma amount, Karma balance) =>
        new(RefusalCode.InsufficientKarma, $"\"amount\" needs {amount} karma, but the balance is {balance}.", "amount");

    internal static string Name(LocalDate date, string? round) =>
        round is null ? $"The date {date.ToIso()}" : $"Round {round} of {date.ToIso()}";
}
