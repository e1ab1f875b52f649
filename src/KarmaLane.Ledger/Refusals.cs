namespace KarmaLane.Ledger;

/// <summary>The refusals that more than one part of the service gives.</summary>
public static class Refusals
{
    /// <summary>Plans bid as they stood at the cut-off, so none may change between that and the settlement.</summary>
    public static Refusal PlansFrozen { get; } = Outage.Retry("The day is settling, and plans cannot change until it has.");

    public static Refusal NotEnrolled { get; } = Refusal.NotFound("This commuter is not enrolled.");

    public static Refusal DayClosed(LocalDate date) => new(RefusalCode.DayClosed, $"The date {date.ToIso()} has closed.", "date");

    public static Refusal DayNotOpen(LocalDate date, LocalDate open) =>
        new(RefusalCode.DayNotOpen, $"The date {date.ToIso()} is not open. The open day is {open.ToIso()}.", "date");

    public static Refusal NoServiceDay(LocalDate date) => Refusal.NotFound($"The date {date.ToIso()} is not a service day.");

    public static Refusal NotSettled(LocalDate date) =>
        Refusal.NotFound($"There are no results for {date.ToIso()}: no such day has settled.");

    public static Refusal NoResult(LocalDate date, LocalDate? lastSettled) => date <= lastSettled
        ? Refusal.NotFound($"This commuter neither bid nor received a dividend on {date.ToIso()}.")
        : NotSettled(date);

    public static Refusal NoAuction(string id, LocalDate date) =>
        Refusal.NotFound($"There is no auction {Text.Quote(id)} on {date.ToIso()}.");

    public static Refusal UnknownAuction(string field, string? id, SchemeRules rules) => Refusal.Invalid(
        field,
        $"must be one of {string.Join(", ", rules.Auctions.Take(10).Select(auction => auction.Id))}"
        + (rules.Auctions.Count > 10 ? " and so on" : "")
        + (id is null ? "" : $", not {Text.Quote(id)}"));

    public static Refusal InsufficientKarma(Karma amount, Karma balance) =>
        new(RefusalCode.InsufficientKarma, $"\"amount\" needs {amount} karma, but the balance is {balance}.", "amount");
}
