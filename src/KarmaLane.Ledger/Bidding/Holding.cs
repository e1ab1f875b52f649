namespace KarmaLane.Ledger.Bidding;

/// <summary>What a commuter's grain holds.</summary>
/// <param name="Strategy">Null for the scheme's own.</param>
internal readonly record struct Holding(int Account, Karma Balance, Strategy? Strategy, Learning Learning);
