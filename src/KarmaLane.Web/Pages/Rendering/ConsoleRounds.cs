namespace KarmaLane.Web.Pages.Rendering;

/// <summary>How the console names a round and links to it. A day that names no rounds goes by its date alone.</summary>
internal static class ConsoleRounds
{
    public static string PageOf(this SchemeState scheme, LocalDate date, string? round, string rest = "") =>
        scheme.Day(date, round is null ? rest : $"{rest}?round={round}");

    public static string PageOf(this SchemeState scheme, Day day, string rest = "") => scheme.PageOf(day.Date, day.Round, rest);

    /// <summary>A round that the rules no longer have goes by its id.</summary>
    public static string LabelOfRound(this SchemeState scheme, string round) =>
        scheme.Rules.Rounds?.FirstOrDefault(each => each.Id == round)?.Name
        ?? scheme.NextRules.Rounds?.FirstOrDefault(each => each.Id == round)?.Name
        ?? round;

    public static string LabelOf(this SchemeState scheme, Day day) =>
        day.Round is null ? day.Date.InWords() : $"{day.Date.InWords()} ({scheme.LabelOfRound(day.Round)})";

    /// <summary>The auctions of the open day and of later ones.</summary>
    public static IEnumerable<AuctionRules> AuctionsAhead(this SchemeState scheme) =>
        scheme.Rules.Auctions.UnionBy(scheme.NextRules.Auctions, auction => auction.Id);

    public static string LabelOf(this SchemeState scheme, AuctionRules auction) =>
        auction.Round is null ? auction.Name : $"{auction.Name} ({scheme.LabelOfRound(auction.Round)})";
}
