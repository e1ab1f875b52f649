using KarmaLane.Core;
using KarmaLane.Core.Pacing;

namespace KarmaLane.Lab.Paper;

/// <summary>One of the paper's three strategies, with the paper's bounds on μ.</summary>
internal abstract class Pacer
{
    public const double TimeSaving = 5;
    public const double MinMultiplier = 0.1;
    public const double MaxMultiplier = 1000;

    // The paper's discrete valuations pass 1, so Δv is given whole, as the time saving of a trip with full urgency.
    private static readonly Urgency Full = new(1);

    public static Pacer K(double step) => new KarmaPacer(new KarmaPacing(Bounds(step)));

    public static Pacer A(double step, double dailyBudget) => new BudgetPacer(new(Bounds(step), dailyBudget), countsGains: false);

    /// <summary>The paper bids Δv ÷ (1 + μ) with μ from 0. Here the multiplier is that 1 + μ.</summary>
    public static Pacer AWithGains(double step, double dailyBudget) => new BudgetPacer(
        new(Bounds(step) with { MinMultiplier = 1, MaxMultiplier = 1 + MaxMultiplier }, dailyBudget), countsGains: true);

    /// <param name="value">The paper's Δv.</param>
    public abstract Karma Bid(PacingState state, double value);

    public abstract PacingState Learn(PacingState state, Karma paid, Karma gained);

    // The first multiplier is unused: each commuter's is in their state.
    private static PacingParameters Bounds(double step) => new(InitialMultiplier: 1, MinMultiplier, MaxMultiplier, step);

    private sealed class KarmaPacer(KarmaPacing pacing) : Pacer
    {
        public override Karma Bid(PacingState state, double value) => pacing.Bid(state, Full, value);

        public override PacingState Learn(PacingState state, Karma paid, Karma gained) => pacing.Learn(state, paid, gained);
    }

    private sealed class BudgetPacer(BudgetPacing pacing, bool countsGains) : Pacer
    {
        public override Karma Bid(PacingState state, double value) => state.Bid(Full, value);

        public override PacingState Learn(PacingState state, Karma paid, Karma gained) =>
            pacing.Learn(state, countsGains ? paid - gained : paid) with { Balance = state.Balance - paid + gained };
    }
}

/// <summary>The paper's distributions of valuations and competing bids.</summary>
internal enum Draw
{
    Uniform,
    OneToTen,
    Geometric,
}

internal static class Draws
{
    public static double Next(this Dice dice, Draw draw) => draw switch
    {
        Draw.Uniform => dice.Uniform(),
        Draw.OneToTen => 1 + dice.Below(10),
        _ => dice.Geometric(0.3),
    };
}
