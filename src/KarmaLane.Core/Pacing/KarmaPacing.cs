using System.Runtime.CompilerServices;

namespace KarmaLane.Core.Pacing;

/// <summary>Karma pacing: the paper's strategy K.</summary>
public sealed record KarmaPacing(PacingParameters Parameters)
{
    public Karma Bid(PacingState state, Urgency urgency, double timeSaving) =>
        (state with { Multiplier = Bounded(state.Multiplier) }).Bid(urgency, timeSaving);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Bounded(double multiplier) => Math.Clamp(multiplier, Parameters.MinMultiplier, Parameters.MaxMultiplier);

    // Not clamped: that keeps the population's mean multiplier fixed, and so the price level.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PacingState Learn(PacingState state, Karma paid, Karma gained) => new(
        state.Multiplier + (Parameters.Step * (paid - gained).ToDouble()),
        state.Balance - paid + gained);

    /// <summary>The steps of <see cref="Learn"/> add up to μ = μ₁ + ε(k₁ − k), so μ need not be stored and cannot drift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PacingState StateAt(Karma balance, Karma endowment) =>
        Learn(new PacingState(Parameters.InitialMultiplier, endowment), paid: endowment, gained: balance);
}
