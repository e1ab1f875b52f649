using KarmaLane.Core.Pacing;

namespace KarmaLane.Lab.Cities;

/// <summary>One commuter's part in a simulated round.</summary>
/// <param name="urgency">NaN for someone who stays at home.</param>
internal readonly struct Trip(int account, int auction, double urgency)
{
    // A nullable field would make every trip half as large again, and a large city's day is bound by memory.
    private readonly double _urgency = urgency;

    public int Account { get; } = account;

    /// <summary>The auction's place in the rules.</summary>
    public int Auction { get; } = auction;

    /// <summary>Null for someone who stays at home and bids an amount of 0, to collect the dividend.</summary>
    public Urgency? Urgency => StaysHome ? null : new Urgency(_urgency);

    internal bool StaysHome => double.IsNaN(_urgency);

    /// <summary>For those who travel, without the cost of a nullable.</summary>
    internal Urgency Stated => new(_urgency);
}
