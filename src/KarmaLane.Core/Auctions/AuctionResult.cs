namespace KarmaLane.Core.Auctions;

/// <summary>What the public knows of one auction on one settled day.</summary>
public sealed record AuctionResult(string Id, int Capacity, int Bidders, int Winners, Karma? Price)
{
    public static AuctionResult Of(string id, int capacity, int bidders, Clearing clearing) =>
        new(id, capacity, bidders, clearing.Winners.Length, clearing.Price);

    /// <summary>A bid equal to the price would have gone to the lot, and is not counted on.</summary>
    public bool WouldHaveWon(Karma bid) => Price is { } price && (Bidders <= Capacity || bid > price);
}
