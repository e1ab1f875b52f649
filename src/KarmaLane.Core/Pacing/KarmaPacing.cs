namespace KarmaLane.Core.Pacing;

/// <summary>Adaptive karma pacing: the paper's strategy K.</summary>
public sealed record KarmaPacing(PacingParameters Parameters)
{
    public Karma Bid(PacingState state, Urgency urgency, double timeSaving)
    {
        var multiplier = Math.Clamp(state.Multiplier, Parameters.MinMultiplier, Parameters.MaxMultiplier);
        return Karma.Min(Karma.RoundDown(timeSaving * urgency.Value / multiplier), state.Balance);
    }

    // Not clamped: that keeps the population's mean multiplier fixed, and so the price level.
    public PacingState Learn(PacingState state, Karma paid, Karma gained) => new(
        state.Multiplier + (Parameters.Step * (paid - gained).ToDouble()),
        state.Balance - paid + gained);

    /// <summary>The steps of <see cref="Learn"/> add up to μ = μ₁ + ε(k₁ − k), so μ need not be stored and cannot drift.</summary>
    public PacingState StateAt(Karma balance, Karma endowment) =>
        Learn(new PacingState(Parameters.InitialMultiplier, endowment), paid: endowment, gained: balance);
}
