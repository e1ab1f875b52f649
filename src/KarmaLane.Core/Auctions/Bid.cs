namespace KarmaLane.Core.Auctions;

public readonly record struct Bid(int Account, Karma Amount);
