using KarmaLane.Core.Schemes;
using KarmaLane.Files.Reading;
using KarmaLane.Files.Tables;

namespace KarmaLane.Files.Rosters;

/// <summary>Finds the auction that a cell names, by id or by name.</summary>
internal sealed class AuctionNames(SchemeRules rules)
{
    private const int Shown = 5;

    private readonly Dictionary<string, AuctionRules> _byId =
        rules.Auctions.ToDictionary(auction => auction.Id, StringComparer.OrdinalIgnoreCase);

    private readonly ILookup<string, AuctionRules> _byName =
        rules.Auctions.ToLookup(auction => Typed.Tidy(auction.Name), StringComparer.OrdinalIgnoreCase);

    /// <summary>Null, with a problem reported, unless exactly one fits.</summary>
    /// <param name="round">The one that the column's heading names, if any.</param>
    public AuctionRules? Find(Row row, Column column, string text, RoundRules? round)
    {
        List<AuctionRules> named = _byId.TryGetValue(text, out var byId) ? [byId] : [.. _byName[text]];
        var fitting = round is null ? named : named.FindAll(Fits);
        if (fitting is [var only]) return only;

        var cause = (named, fitting) switch
        {
            ([], _) => "is not an auction of this scheme",
            (_, []) => $"is an auction of round {named[0].Round}, but this column is for round {round!.Id}",
            _ => "is the name of several auctions",
        };
        var ids = (fitting.Count > 0 ? fitting : rules.Auctions.Where(Fits)).Take(Shown).Select(auction => auction.Id);
        row.Check(column, $"{cause}; use an id, such as {string.Join(", ", ids)}", text);
        return null;

        bool Fits(AuctionRules auction) => round is null || auction.Round == round.Id;
    }
}
