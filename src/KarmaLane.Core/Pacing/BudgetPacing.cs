namespace KarmaLane.Core.Pacing;

/// <summary>Adaptive pacing of a budget that is never refilled: the paper's strategy A.</summary>
/// <param name="DailyBudget">The paper's ρ, in karma.</param>
public sealed record BudgetPacing(PacingParameters Parameters, double DailyBudget)
{
    public static Karma Bid(PacingState state, Urgency urgency, double timeSaving) =>
        Karma.Min(Karma.RoundDown(timeSaving * urgency.Value / state.Multiplier), state.Balance);

    public PacingState Learn(PacingState state, Karma paid) => new(
        Math.Clamp(
            state.Multiplier + (Parameters.Step * (paid.ToDouble() - DailyBudget)),
            Parameters.MinMultiplier,
            Parameters.MaxMultiplier),
        state.Balance - paid);
}
