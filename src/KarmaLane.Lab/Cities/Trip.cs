using KarmaLane.Core.Pacing;

namespace KarmaLane.Lab.Cities;

/// <summary>One commuter's part in a simulated day.</summary>
public readonly struct Trip(int account, int auction, Urgency? urgency)
{
    // A nullable field would make every trip half as large again, and a large city's day is bound by memory.
    private readonly double _urgency = urgency?.Value ?? double.NaN;

    public int Account { get; } = account;

    /// <summary>The auction's place in the rules.</summary>
    public int Auction { get; } = auction;

    /// <summary>Null for someone who stays at home and bids an amount of 0, to collect the dividend.</summary>
    public Urgency? Urgency => double.IsNaN(_urgency) ? null : new Urgency(_urgency);
}
