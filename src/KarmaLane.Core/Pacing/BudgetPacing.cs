namespace KarmaLane.Core.Pacing;

/// <summary>Budget pacing, for karma that is never refilled: the paper's strategy A.</summary>
/// <param name="DailyBudget">The paper's ρ, in karma.</param>
public sealed record BudgetPacing(PacingParameters Parameters, double DailyBudget)
{
    /// <param name="paid">Less any gains, for the paper's "A with gains".</param>
    public PacingState Learn(PacingState state, Karma paid) => new(
        Math.Clamp(
            state.Multiplier + (Parameters.Step * (paid.ToDouble() - DailyBudget)),
            Parameters.MinMultiplier,
            Parameters.MaxMultiplier),
        state.Balance - paid);
}
