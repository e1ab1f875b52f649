using KarmaLane.Core.Pacing;
using KarmaLane.Core.Warnings;

namespace KarmaLane.Lab.Trials;

/// <param name="AccessGini">The Gini coefficient of the share of their trips on which commuters had the lane.</param>
internal sealed record MechanismSummary(double Efficiency, double AccessGini, Spread Access, double NeverServed);

/// <param name="Access">The mean share of their trips on which members had the lane.</param>
internal sealed record GroupSummary(string Name, int Accounts, double? Access, double? Score);

/// <summary>What summary.json holds.</summary>
/// <param name="Scores">The mean score of those who follow each strategy.</param>
/// <param name="Prices">Each day's mean over the auctions.</param>
/// <param name="MultipliersSettledOnDay">Null if they were still moving at the end.</param>
internal sealed record Summary(
    string Verdict,
    IReadOnlyList<string> Warnings,
    int Commuters,
    int Days,
    int Seed,
    IReadOnlyDictionary<string, MechanismSummary> Mechanisms,
    IReadOnlyDictionary<Strategy, double> Scores,
    IReadOnlyList<GroupSummary> Groups,
    Spread Balances,
    int? MultipliersSettledOnDay,
    IReadOnlyList<double> Prices)
{
    public static Summary Of(Comparison comparison)
    {
        var (scenario, run, _) = comparison;
        var mechanisms = comparison.Mechanisms.ToDictionary(each => each.Id, each => Of(each.Tally, comparison.Optimum));
        var scores = run.Scores.ByAccount().ToList();
        var groups = scenario.Population.Groups.Select((group, index) => new GroupSummary(
            string.IsNullOrWhiteSpace(group.Name) ? $"Group {index + 1}" : group.Name,
            Enumerable.Range(1, scenario.Accounts).Count(account => run.City.People[account].Group == index),
            run.Tally.Access(account => run.City.People[account].Group == index).Average(share => (double?)share),
            scores.Where(each => run.City.People[each.Account].Group == index).Average(each => (double?)each.Score)));
        var (karma, lottery) = (mechanisms["karma"], mechanisms["lottery"]);
        var anyoneFollowsK = scenario.Rules.Redistribution.SeasonDays is null
            && scores.Any(each => run.City.StrategyOf(each.Account) == Strategy.Pacing);
        return new Summary(
            Verdicts.InWords(karma.Efficiency, lottery.Efficiency),
            [
                .. RuleWarnings.For(scenario.Rules, scenario.Crowd),
                .. Verdicts.WarningsOnAccess(karma, lottery, anyoneFollowsK),
                .. Verdicts.WarningsFrom(scenario, run),
            ],
            scenario.Commuters,
            scenario.Days,
            scenario.Seed,
            mechanisms,
            scores.GroupBy(each => run.City.StrategyOf(each.Account)).ToDictionary(each => each.Key, each => each.Average(one => one.Score)),
            [.. groups],
            run.Days[^1].Balances,
            SettlingDay([.. run.Days.Select(day => day.MultiplierWidth)]),
            [.. run.Days.Select(day => Math.Round(day.Price, 6))]);
    }

    /// <param name="sorted">Lowest first.</param>
    public static double Gini(double[] sorted) =>
        sorted.Sum() is > 0 and var total ? sorted.Select((each, rank) => ((2.0 * rank) + 1 - sorted.Length) * each).Sum() / (sorted.Length * total) : 0;

    /// <summary>
    /// Multipliers start equal and fan out until each commuter spends what they earn. They have settled on the first day that the fan
    /// is within a tenth of its width in the last fifth of the days, provided that it was as wide in the fifth before.
    /// </summary>
    public static int? SettlingDay(double[] widths)
    {
        const double Rounding = 1e-9;
        var fifth = widths.Length / 5;
        if (fifth < 2) return null;

        var last = widths[^fifth..].Average();
        return IsNear(widths[^(2 * fifth)..^fifth].Average()) && Array.FindIndex(widths, IsNear) is >= 0 and var day ? day + 1 : null;

        bool IsNear(double width) => Math.Abs(width - last) <= (last / 10) + Rounding;
    }

    private static MechanismSummary Of(Tally tally, Tally optimum)
    {
        var access = tally.Access(_ => true);
        return new(tally.EfficiencyBeside(optimum), Gini(access), Spread.Of(access), access.Count(share => share == 0) / Math.Max(access.Length, 1.0));
    }
}
