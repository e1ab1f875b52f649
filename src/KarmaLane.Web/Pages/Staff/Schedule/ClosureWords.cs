namespace KarmaLane.Web.Pages.Staff.Schedule;

internal static class ClosureWords
{
    private const int MostNamed = 10;

    public static string Dates(Closure closure) => Dates(closure.From, closure.To);

    public static string Dates(LocalDate from, LocalDate to) =>
        from == to ? from.InBrief() : $"{from.InBrief()} to {to.InBrief()}";

    /// <param name="auctions">Null for all.</param>
    public static string Lanes(SchemeState scheme, IReadOnlyList<string?>? auctions)
    {
        if (auctions is null) return "Every auction";
        var named = string.Join(", ", auctions.Take(MostNamed).Select(NameOf));
        return auctions.Count > MostNamed ? $"{named} and {auctions.Count - MostNamed} more" : named;

        string? NameOf(string? id) => scheme.AuctionsAhead().FirstOrDefault(auction => auction.Id == id)?.Name ?? id;
    }
}
