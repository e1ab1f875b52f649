using KarmaLane.Lab.Reports;

namespace KarmaLane.Lab.Paper;

/// <summary>One run at one horizon.</summary>
/// <param name="StepScale">T^x, to be multiplied by C_ε.</param>
/// <param name="BudgetScale">T^y, to be multiplied by C_k.</param>
internal sealed record Trial(int Days, double StepScale, double BudgetScale, Dice Dice, Work Work);

internal sealed record Variant(string Name, double StepPower, double BudgetPower, Func<Trial, double> Measure);

/// <summary>An experiment that follows one quantity as the horizon grows tenfold, again and again.</summary>
internal sealed record Sweep(int Number, string Title, string Setup) : Experiment(Number, Title, Setup)
{
    // A trend is not judged on less than two decades.
    private const int JudgedFrom = 10_000;

    public required string Quantity { get; init; }

    public required int Commuters { get; init; }

    public required IReadOnlyList<Variant> Variants { get; init; }

    public required Func<IReadOnlyList<Series>, IEnumerable<Finding>> Judge { get; init; }

    /// <summary>Whether the quantity is a share, which may be 0 and so has no place on a logarithmic axis.</summary>
    public bool IsShare { get; init; }

    public override long Cost(int maxDays) => Horizons(maxDays).Sum(days => (long)days) * Commuters * Variants.Count;

    public override Results Run(PaperOptions options, Work work)
    {
        var series = Variants.Select((variant, index) => Measure(variant, index, options, work)).ToList();
        var findings = Judge(series).Select(each => each.NeedsLongRuns && options.MaxDays < JudgedFrom ? each with { Holds = null } : each);
        var lines = series.Select(each => new Line(each.Label, [.. each.Points.Select(point => MarkAt(point.Days, point.Value))]));
        var chart = new Chart($"experiment-{Number}", Title, "Horizon T, in days", Quantity, [.. lines]) { LogX = true, LogY = !IsShare };
        var table = new Table(
            [Quantity, .. Horizons(options.MaxDays).Select(days => $"T = {days:N0}"), "Slope"],
            [.. series.Select(each => (string[])[each.Label, .. each.Points.Select(point => $"{point.Value}"), $"{each.Slope:0.00}"])]);
        return new Results(series, [.. findings], [chart], table);
    }

    private static IEnumerable<int> Horizons(int maxDays)
    {
        for (var days = PaperOptions.LeastDays; days < maxDays; days *= 10) yield return days;
        yield return maxDays;
    }

    private Series Measure(Variant variant, int index, PaperOptions options, Work work)
    {
        var (name, x, y, measure) = variant;
        return new(name, x, y, [.. Horizons(options.MaxDays).Select(days => (days, Estimate.Of(Runs(days))))]);

        double[] Runs(int days) => work.InParallel(options.Runs, run =>
            measure(new Trial(days, Math.Pow(days, x), Math.Pow(days, y), new Dice(options.Seed, Number, index, days, run), work)));
    }
}
