namespace KarmaLane.Ledger.Bidding;

public sealed record PlacedBid(LocalDate Day, string Auction, Karma Amount);

/// <summary>Reads bids back, for their owners.</summary>
public sealed class PlacedBids(Database database)
{
    /// <summary>An account's bid on the open day, or as it counted on a settled one.</summary>
    public async Task<Outcome<PlacedBid>> Find(SchemeState scheme, LocalDate day, int account)
    {
        await using var context = database.Context();
        if (day == scheme.OpenDay && await context.Bids.FindAsync(scheme.Id, day, account) is { Auction: { } auction } bid)
        {
            return new PlacedBid(day, auction, new Karma(bid.Amount));
        }

        return await context.LineOn(scheme.Id, day, account) is { Auction: { } counted } line
            ? new PlacedBid(day, counted, line.Bid)
            : Refusal.NotFound("This commuter has no bid on that day.");
    }

    /// <summary>Whether the commuter has told their plan not to bid on the open day.</summary>
    public async Task<bool> HasWithdrawn(SchemeState scheme, int account)
    {
        await using var context = database.Context();
        return await context.Bids.FindAsync(scheme.Id, scheme.OpenDay, account) is { Auction: null };
    }
}
