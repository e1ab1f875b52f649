using System.Runtime.CompilerServices;
using KarmaLane.Core.Auctions;

namespace KarmaLane.Core.Pacing;

/// <summary>The paper's μ₁, lower and upper bounds on μ, and ε.</summary>
public sealed record PacingParameters(double InitialMultiplier, double MinMultiplier, double MaxMultiplier, double Step)
{
    /// <summary>Fills in what is not given, so that an operator never has to choose μ.</summary>
    public static PacingParameters For(
        Karma endowment, double maxTimeSaving, Redistribution redistribution,
        double? initial = null, double? min = null, double? max = null, double? step = null)
    {
        var budget = endowment.ToDouble();

        // Strategy A spends ρ = k₁ ÷ days a day, so its scale comes from ρ. docs/mechanism.md says how the factors were found.
        var (scale, gentleness) = redistribution.SeasonDays is { } days ? (0.16 * days, 150.0 / days) : (4, 2);
        var start = initial ?? scale * maxTimeSaving / budget;
        return new(start, min ?? start / 10, max ?? 100 * start, step ?? start / (gentleness * budget));
    }
}

public readonly record struct PacingState(double Multiplier, Karma Balance)
{
    /// <summary>Every strategy bids min(Δv ÷ μ, k). They differ in how they find μ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Karma Bid(Urgency urgency, double timeSaving) => Karma.Min(Karma.RoundDown(timeSaving * urgency.Value / Multiplier), Balance);
}
