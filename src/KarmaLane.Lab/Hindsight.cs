namespace KarmaLane.Lab;

/// <summary>A chance to use the lane: what it was worth, and the price that won it.</summary>
internal readonly record struct Offer(double Value, double Price);

/// <summary>The most value that a budget could have bought, had every urgency and price been known: a fractional knapsack.</summary>
/// <param name="Multiplier">The value per karma of the last offer taken, which solves the dual. It is 0 if all are affordable.</param>
internal readonly record struct Hindsight(double Value, double Multiplier)
{
    /// <summary>Reorders <paramref name="offers"/>.</summary>
    public static Hindsight Of(Span<Offer> offers, double budget)
    {
        var dearness = new double[offers.Length];
        for (var i = 0; i < offers.Length; i++) dearness[i] = offers[i].Price == 0 ? 0 : offers[i].Price / offers[i].Value;
        dearness.AsSpan().Sort(offers);

        var total = 0.0;
        foreach (var (value, price) in offers)
        {
            if (price > budget) return new(total + (value * budget / price), value / price);
            total += value;
            budget -= price;
        }

        return new(total, 0);
    }

    /// <summary>The Lagrangian dual, μ·budget + Σ(value − μ·price)⁺. Every μ gives an upper bound on <see cref="Value"/>.</summary>
    public static double Dual(ReadOnlySpan<Offer> offers, double budget, double multiplier)
    {
        var total = multiplier * budget;
        foreach (var (value, price) in offers) total += Math.Max(value - (multiplier * price), 0);
        return total;
    }
}
