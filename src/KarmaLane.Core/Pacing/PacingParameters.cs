using System.Runtime.CompilerServices;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Core.Pacing;

/// <summary>The paper's μ₁, lower and upper bounds on μ, and ε.</summary>
public sealed record PacingParameters(double InitialMultiplier, double MinMultiplier, double MaxMultiplier, double Step)
{
    /// <summary>Fills in what is not given, so that an operator never has to choose μ.</summary>
    public static PacingParameters For(
        Karma endowment, double maxTimeSaving, Redistribution redistribution,
        double? initial = null, double? min = null, double? max = null, double? step = null) =>
        ForRounds(endowment, maxTimeSaving, redistribution.SeasonDays, new(initial, min, max, step));

    /// <summary>What these rules would get, had they given no pacing of their own.</summary>
    public static PacingParameters DefaultsOf(SchemeRules rules) => ForRounds(
        rules.Endowment, rules.LargestTimeSaving(), (double?)rules.Redistribution.SeasonDays * rules.RoundsADay(), new());

    /// <param name="seasonRounds">How many rounds a season has, if there are seasons.</param>
    internal static PacingParameters ForRounds(Karma endowment, double maxTimeSaving, double? seasonRounds, PacingDraft given)
    {
        var (initial, min, max, step) = given;
        var budget = endowment.ToDouble();

        // Strategy A spends ρ = k₁ ÷ rounds a round, so its scale comes from ρ. docs/mechanism.md explains the factors.
        var (scale, gentleness) = seasonRounds is { } rounds ? (0.16 * rounds, 150.0 / rounds) : (4, 2);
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
