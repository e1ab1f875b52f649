using System.Globalization;

namespace KarmaLane.Web.Pages.Rendering;

/// <summary>Figures, dates and times as the staff's pages write them. Other pages ask their <see cref="Language"/>.</summary>
internal static class Formatting
{
    public const string Nothing = "–";

    private static readonly CultureInfo Plain = CultureInfo.InvariantCulture;

    /// <summary>With two decimals, so that a column lines up, unless that would hide it.</summary>
    public static string Figure(this Karma karma) => Language.English.Write(karma);

    public static string Figure(this Karma? karma) => karma?.Figure() ?? Nothing;

    public static string Figure(this int count) => count.ToString("N0", Plain);

    public static string Figure(this int? count) => count?.Figure() ?? Nothing;

    /// <summary>Every digit, for a field.</summary>
    public static string Exact(this Karma karma) => Language.English.Write(karma, "exact");

    /// <summary>Never rounds up to 100%, which would claim that it holds for all.</summary>
    public static string Percent(double share) => (share < 1 ? Math.Min(share, 0.99) : share).ToString("0%", Plain);

    public static string Count(int count, string noun) => $"{count.Figure()} {noun}{(count == 1 ? "" : "s")}";

    public static string List(IReadOnlyList<string> items) => items.Count == 0 ? Nothing : string.Join(", ", items);

    public static string InFull(this LocalDate date) => Language.English.Write(date, "full");

    public static string InWords(this LocalDate date) => Language.English.Write(date);

    public static string InBrief(this LocalDate date) => Language.English.Write(date, "brief");

    public static string OnAxis(this LocalDate date) => Language.English.Write(date, "short");

    public static string InWords(this Weekday day) => Language.English.Write(day);

    public static string OnClock(this LocalTime time) => Language.English.Write(time);

    public static string Window(this AuctionRules auction) => $"{auction.From.OnClock()}–{(auction.To == LocalTime.Midnight ? "24:00" : auction.To.OnClock())}";

    public static string NameOf(this SchemeRules rules, string auction) => rules.Auctions.FirstOrDefault(each => each.Id == auction)?.Name ?? auction;

    public static string When(this SchemeState scheme, Instant instant, string pattern = "d MMM uuuu, HH:mm") =>
        instant.InZone(scheme.Rules.TimeZone).ToString(pattern, Plain);

    public static string InWords(this Duration time) => Language.English.InWords(time);
}
