namespace KarmaLane.Web.Pages.Commute;

/// <summary>Phrases that several of the commuter's pages share.</summary>
internal static class CommuterWording
{
    public static string Chance(this SchemeState scheme, string auction, Karma bid) =>
        scheme.Advisor.History.RecordOf(auction, bid) switch
        {
            { Days: 0 } => "has no past days to go by",
            { Days: 1, Wins: 1 } => "won last time",
            { Days: 1 } => "lost last time",
            var (wins, days) => $"won {wins} of the last {days} days",
        };

    /// <returns>Null if the lane is open on that day, which is the open one or a later one.</returns>
    public static string? ClosureNote(this SchemeState scheme, LocalDate date, string? auction)
    {
        var held = scheme.RulesAhead(date)?.Auctions.FirstOrDefault(each => each.Id == auction);
        if (held is null || scheme.CapacityOn(date, held) > 0) return null;
        var closed = $"The lane for {held.Name} is closed on {date.InWords()}, so no bid can win it.";
        return scheme.WhyClosed(date, held.Id) is { } reason ? $"{closed} The reason: {reason}" : closed;
    }

    /// <summary>The date, and the round's name where it has one.</summary>
    public static string Occasion(LocalDate date, RoundRules? round) =>
        round is null ? date.InWords() : $"{date.InWords()} ({round.Name})";
}
