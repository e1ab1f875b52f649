using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using static KarmaLane.Lab.Paper.Claims;

namespace KarmaLane.Lab.Paper;

/// <summary>Fifty commuters who all learn at once: do their multipliers converge?</summary>
internal static class LearningExperiments
{
    private const string Distance = "Distance to μ*";
    private const int Commuters = 50;
    private const int Places = 5;
    private const double DailyBudget = 0.1;

    // Under K the mean multiplier never changes. Under A, all spend ρ when the expected (γ+1)th bid is Nρ ÷ γ.
    private const double StationaryK = 5.5;
    private const double StationaryA = Pacer.TimeSaving * (Commuters - Places) / (Commuters + 1) * Places / (Commuters * DailyBudget);

    public static Sweep WithoutGains { get; } = new(
        3, "Everyone learns by strategy A", $"ρ = {DailyBudget} and ε = 10·T^x. μ* = {StationaryA:0.00} makes the expected payment ρ.")
    {
        Quantity = Distance,
        Commuters = Commuters,
        Variants = [.. new[] { -0.5, -0.25, -0.75 }.Select(x => new Variant("A", x, 1, UnderA))],
        Judge = series => [AtPredictedRates("The distance", series)],
    };

    public static Sweep WithGains { get; } = new(4, "Everyone learns by strategy K", $"ε = T^x, k₁ = 3·T^y and μ* = {StationaryK}.")
    {
        Quantity = Distance,
        Commuters = Commuters,
        Variants = [.. new[] { 0.5, 0 }.Select(y => new Variant("K", -0.5, y, trial => UnderK(trial, 3 * trial.BudgetScale)))],
        Judge = series =>
        [
            Vanishes("Multipliers converge when the budget grows as fast as the step shrinks.", series[0]),
            Persists("With a fixed budget they do not: the vanishing box.", series[1]),
        ],
    };

    public static Sweep HittingTime { get; } = new(
        5,
        "How long all stay within bounds",
        "ε = T^x and k₁ = 6·T^y. The hitting time is the last day up to which every μ is within its bounds and every balance covers any bid.")
    {
        Quantity = "Hitting time ÷ T",
        IsShare = true,
        Commuters = Commuters,
        Variants = [.. new[] { 0.5, 0.6, 0.25 }.Select(y => new Variant("K", -0.5, y, ShareWithinBounds))],
        Judge = series =>
        [
            new("The hitting time reaches T.", $"It ends at {series[0].Last:0.000} and {series[1].Last:0.000} of T.", series.Take(2).All(each => each.Last > 0.99)),
            new("It does not when the budget grows too slowly.", $"With y = 0.25 it ends at {series[2].Last:0.000} of T.", series[2].Last < 0.5),
        ],
    };

    public static Sweep VariableSteps { get; } = new(
        6, "Fixed and variable steps on a fixed budget", "k₁ = 100. The fixed step is T^x; the variable step on day t is t^x.")
    {
        Quantity = Distance,
        Commuters = Commuters,
        Variants =
        [
            new("fixed step", -0.5, 0, trial => UnderK(trial, budget: 100)),
            new("variable step", -0.5, 0, trial => MeanDistance(trial, Start(100), day => Pacer.K(1 / Math.Sqrt(day)), StationaryK)),
        ],
        Judge = series =>
        [
            // Until εk₁ falls below the 0.5 that half of the multipliers must climb, at T = 40,000, the box has not closed.
            Persists("With a fixed step, multipliers stop converging.", series[0]) is var boxed && series[0].Points[^1].Days < 100_000
                ? boxed with { Holds = null }
                : boxed,
            Vanishes("With a variable step, they converge.", series[1]),
        ],
    };

    public static Sweep Discrete { get; } = new(
        8, "Everyone learns, with discrete valuations", "ε = T^x and k₁ = 100·T^y. Valuations are uniform on 1 to 10, or geometric with p = 0.3.")
    {
        Quantity = Distance,
        Commuters = Commuters,
        Variants =
        [
            new("K on 1 to 10", -0.5, 0.61, trial => UnderK(trial, 100 * trial.BudgetScale, Draw.OneToTen)),
            new("K on geometric", -0.5, 0.61, trial => UnderK(trial, 100 * trial.BudgetScale, Draw.Geometric)),
        ],
        Judge = series => [Vanishes("Multipliers converge even when valuations are not continuous.", [.. series])],
    };

    private static Arena Start(double budget, Recipients to = Recipients.Everyone, Draw draw = Draw.Uniform)
    {
        var states = Enumerable.Range(0, Commuters).Select(i => new PacingState(i < Commuters / 2 ? 5 : 6, Karma.RoundDown(budget)));
        return new([.. states], auctions: 1, Places, to) { Draw = draw };
    }

    private static double UnderA(Trial trial)
    {
        var pacer = Pacer.A(10 * trial.StepScale, DailyBudget);
        return MeanDistance(trial, Start(DailyBudget * trial.Days, Recipients.Nobody), _ => pacer, StationaryA);
    }

    private static double UnderK(Trial trial, double budget, Draw draw = Draw.Uniform)
    {
        var pacer = Pacer.K(trial.StepScale);
        return MeanDistance(trial, Start(budget, draw: draw), _ => pacer, StationaryK);
    }

    private static double MeanDistance(Trial trial, Arena arena, Func<int, Pacer> pacerOn, double stationary)
    {
        var total = 0.0;
        foreach (var day in trial.Work.Days(trial.Days, Commuters))
        {
            foreach (var state in arena.States) total += (state.Multiplier - stationary) * (state.Multiplier - stationary);
            arena.PlayDay(pacerOn(day), trial.Dice);
        }

        return total / trial.Days;
    }

    private static double ShareWithinBounds(Trial trial)
    {
        var (arena, pacer) = (Start(6 * trial.BudgetScale), Pacer.K(trial.StepScale));
        var highestBid = Karma.RoundDown(Pacer.TimeSaving / Pacer.MinMultiplier);
        foreach (var day in trial.Work.Days(trial.Days, Commuters))
        {
            foreach (var (multiplier, balance) in arena.States)
            {
                if (balance < highestBid || multiplier is < Pacer.MinMultiplier or > Pacer.MaxMultiplier) return (day - 1.0) / trial.Days;
            }

            arena.PlayDay(pacer, trial.Dice);
        }

        return 1;
    }
}
