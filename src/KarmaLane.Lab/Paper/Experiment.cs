using KarmaLane.Lab.Reports;

namespace KarmaLane.Lab.Paper;

/// <summary>A quantity measured at one or more horizons T, with ε in proportion to T^x and k₁ to T^y.</summary>
internal sealed record Series(string Name, double? StepPower, double? BudgetPower, IReadOnlyList<(int Days, Estimate Value)> Points)
{
    public string Label => StepPower is null ? Name : $"{Name}, x = {StepPower}, y = {BudgetPower}";

    public double Last => Points[^1].Value.Mean;

    /// <summary>The least-squares slope on log-log axes. It takes two horizons, and means above 0.</summary>
    public double? Slope
    {
        get
        {
            var logs = Points.Select(point => (X: Math.Log(point.Days), Y: Math.Log(point.Value.Mean))).ToList();
            var centre = logs.Average(log => log.X);
            var slope = logs.Sum(log => (log.X - centre) * log.Y) / logs.Sum(log => (log.X - centre) * (log.X - centre));
            return double.IsFinite(slope) ? slope : null;
        }
    }
}

/// <param name="Holds">Null when the runs were too short to tell.</param>
internal sealed record Finding(string Claim, string Measured, bool? Holds)
{
    /// <summary>Whether it rests on the longest horizons, as a trend does.</summary>
    public bool NeedsLongRuns { get; init; } = true;

    public string Verdict => Holds switch { true => "Holds", false => "Does not hold", null => "Too short to tell" };
}

internal sealed record Table(IReadOnlyList<string> Header, IReadOnlyList<IReadOnlyList<string>> Rows);

internal sealed record Results(IReadOnlyList<Series> Series, IReadOnlyList<Finding> Findings, IReadOnlyList<Chart> Charts, Table Table);

internal abstract record Experiment(int Number, string Title, string Setup)
{
    /// <summary>The commuter-days of one run of everything in the experiment.</summary>
    public abstract long Cost(int maxDays);

    public abstract Results Run(PaperOptions options, Work work);

    protected static Mark MarkAt(double x, Estimate value) =>
        new(x, value.Mean, value.Mean - (value.Margin ?? 0), value.Mean + (value.Margin ?? 0));
}
