using KarmaLane.Lab.Reports;

namespace KarmaLane.Lab.Paper;

/// <param name="Experiment">One experiment's number, or null for all.</param>
public sealed record PaperOptions(int? Experiment = null, int Runs = 100, int MaxDays = 100_000, int Seed = 1)
{
    public const int Experiments = 10;
    public const int MostRuns = 10_000;
    public const int LeastDays = 100;
    public const int MostDays = 10_000_000;
}

/// <summary>Runs the experiments of the paper's appendix, and sets each claim beside what was measured.</summary>
public static class PaperReport
{
    private const string Credit = "Berriaud, Elokda, Jalota, Frazzoli, Pavone and Dörfler, "
        + "\"To Spend or to Gain: Online Learning in Repeated Karma Auctions\", AAMAS 2025";

    private const string Common = "Unless said otherwise, Δ = 5, μ is bounded to [0.1, 1000], and valuations and competing bids are uniform on "
        + "[0, 1]. Where everyone learns, 50 commuters bid for 5 places, half starting at μ = 5 and half at 6. Regret is against the "
        + "hindsight bound, solved as a fractional knapsack. The distance is the sum over commuters of (μ − μ*)², averaged over the days. "
        + "The step ε goes as T^x with the horizon T, and the first budget k₁ as T^y.";

    private static readonly Experiment[] All =
    [
        StationaryExperiments.WithoutGains, StationaryExperiments.WithGains, LearningExperiments.WithoutGains, LearningExperiments.WithGains,
        LearningExperiments.HittingTime, LearningExperiments.VariableSteps, StationaryExperiments.Discrete, LearningExperiments.Discrete,
        new StrategyComparison(), new Deviations(),
    ];

    public static Report Run(PaperOptions options, IProgress<double>? progress = null, CancellationToken stop = default)
    {
        var all = Measure(options, progress, stop);
        var files = all.SelectMany(each => each.Results.Charts).ToDictionary(chart => $"{chart.Name}.svg", chart => chart.ToSvg());
        files[Report.PageName] = ToHtml(options, all);
        files["results.csv"] = ToCsv(all);
        var summary =
            from each in all
            from finding in each.Results.Findings
            select $"{each.Experiment.Number}. {finding.Verdict}: {finding.Claim} {finding.Measured}";
        return new Report([.. summary], files);
    }

    internal static List<(Experiment Experiment, Results Results)> Measure(
        PaperOptions options, IProgress<double>? progress = null, CancellationToken stop = default)
    {
        var chosen = All.Where(experiment => options.Experiment is null || experiment.Number == options.Experiment).ToList();
        var work = new Work(chosen.Sum(experiment => experiment.Cost(options.MaxDays)) * options.Runs, progress, stop);
        return chosen.ConvertAll(experiment => (experiment, experiment.Run(options, work)));
    }

    private static string ToHtml(PaperOptions options, List<(Experiment Experiment, Results Results)> all)
    {
        var findings = all.SelectMany(each => each.Results.Findings, (each, finding) => (each.Experiment.Number, Finding: finding)).ToList();
        var (failed, open) = (findings.FindAll(each => each.Finding.Holds == false), findings.Count(each => each.Finding.Holds is null));
        var page = new Page("The paper's experiments, run again")
            .Lead($"{findings.Count(each => each.Finding.Holds == true)} of {findings.Count} claims hold."
                + string.Concat(failed.Select(each => $" This one, in experiment {each.Number}, does not: {each.Finding.Claim}"))
                + (open > 0 ? $" The runs were too short to judge {open} of them; raise --max-days." : ""))
            .Paragraph($"The paper is {Credit}. Each figure is a mean of {options.Runs:N0} runs with its 95% confidence interval, from seed "
                + $"{options.Seed}, with horizons up to {options.MaxDays:N0} days.")
            .Paragraph(Common)
            .Paragraph(Claims.Tests);
        foreach (var (experiment, results) in all)
        {
            page.Heading($"{experiment.Number}. {experiment.Title}")
                .Paragraph(experiment.Setup)
                .Table(["Claim", "Measured", "Verdict"], results.Findings.Select(each => new[] { each.Claim, each.Measured, each.Verdict }), figures: false)
                .Charts(results.Charts)
                .Table(results.Table.Header, results.Table.Rows);
        }

        return page.ToHtml();
    }

    private static string ToCsv(List<(Experiment Experiment, Results Results)> all)
    {
        var rows =
            from each in all
            from series in each.Results.Series
            from point in series.Points
            select FormattableString.Invariant(
                $"{each.Experiment.Number},{series.Name},{series.StepPower},{series.BudgetPower},{point.Days},{point.Value.Mean:G6},{point.Value.Margin:G6}\n");
        return string.Concat(rows.Prepend("experiment,series,step_power,budget_power,days,mean,ci95\n"));
    }
}
