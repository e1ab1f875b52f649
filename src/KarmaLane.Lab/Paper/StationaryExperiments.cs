using static KarmaLane.Lab.Paper.Claims;

namespace KarmaLane.Lab.Paper;

/// <summary>One commuter against stationary competition: does regret vanish?</summary>
internal static class StationaryExperiments
{
    private const string Regret = "Regret per day";

    public static Sweep WithoutGains { get; } = new(
        1, "Strategy A against stationary competition", "μ₁ = 10, ρ = 0.2 and ε = 40·T^x. Nothing is gained back.")
    {
        Quantity = Regret,
        Commuters = 1,
        Variants = [.. new[] { -0.5, -0.25, -0.75 }.Select(x => new Variant("A", x, 1, trial => UnderA(trial).Regret(trial)))],
        Judge = series => [AtPredictedRates("Regret", series), DualMeetsBound(UnderA)],
    };

    public static Sweep WithGains { get; } = new(
        2, "Strategy K against stationary competition", "μ₁ = 5, ε = 20·T^x and k₁ = 3·T^y. The gain is a tenth of the competing bid.")
    {
        Quantity = Regret,
        Commuters = 1,
        Variants =
        [
            .. new[] { (X: -0.5, Y: 0.5), (X: -0.25, Y: 0.25), (X: -0.5, Y: 0) }
                .Select(power => new Variant("K", power.X, power.Y, trial => UnderK(trial).Regret(trial))),
        ],
        Judge = series =>
        [
            Vanishes("Regret vanishes when the budget grows as fast as the step shrinks.", series[0], series[1]),
            Persists("With a fixed budget it does not: the vanishing box.", series[2]),
            DualMeetsBound(UnderK),
        ],
    };

    public static Sweep Discrete { get; } = new(
        7,
        "Stationary competition with discrete valuations",
        "μ₁ = 55, k₁ = 100 and ε = 20·T^x. Valuations and competing bids are uniform on 1 to 10, or geometric with p = 0.3.")
    {
        Quantity = Regret,
        Commuters = 1,
        Variants = [DiscreteVariant("K on 1 to 10", Draw.OneToTen), DiscreteVariant("K on geometric", Draw.Geometric)],
        Judge = series => [Vanishes("Regret vanishes even when valuations are not continuous.", [.. series])],
    };

    private static LoneBidder UnderA(Trial trial) =>
        new(Pacer.A(40 * trial.StepScale, dailyBudget: 0.2), multiplier: 10, budget: 0.2 * trial.Days, gainShare: 0);

    private static LoneBidder UnderK(Trial trial) =>
        new(Pacer.K(20 * trial.StepScale), multiplier: 5, budget: 3 * trial.BudgetScale, gainShare: 0.1);

    private static Variant DiscreteVariant(string name, Draw draw) => new(name, -0.5, 0, trial =>
        new LoneBidder(Pacer.K(20 * trial.StepScale), multiplier: 55, budget: 100, gainShare: 0.1) { Draw = draw }.Regret(trial));

    /// <summary>Minimises the dual by ternary search, which knows nothing of the knapsack's answer.</summary>
    private static Finding DualMeetsBound(Func<Trial, LoneBidder> start)
    {
        const int Days = 10_000;
        var trial = new Trial(Days, StepScale: 0.01, BudgetScale: 100, new Dice(), Work.Unwatched);
        var bidder = start(trial);
        var bound = (bidder.Regret(trial) * Days) + bidder.Saved;
        var (low, high) = (0.0, Pacer.MaxMultiplier);
        while (high - low > 1e-9)
        {
            var (left, right) = (low + ((high - low) / 3), high - ((high - low) / 3));
            (low, high) = Dual(left) < Dual(right) ? (low, right) : (left, high);
        }

        return new(
            "The dual bounds what hindsight can save, and meets the fractional knapsack.",
            $"In one run of {Days:N0} days, the knapsack saves {bound:N2} and the dual gives {Dual(low):N2}, at μ = {low:0.00}.",
            Math.Abs(Dual(low) - bound) < 1e-6 * bound)
        { NeedsLongRuns = false };

        double Dual(double multiplier) => Hindsight.Dual(bidder.Offers, bidder.Income, multiplier);
    }
}
