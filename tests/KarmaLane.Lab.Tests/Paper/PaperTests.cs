using System.Collections.Concurrent;
using System.Xml.Linq;
using KarmaLane.Lab.Paper;

namespace KarmaLane.Lab.Tests.Paper;

/// <summary>The expected figures come from programs written apart from this one.</summary>
public class PaperTests
{
    [Theory]
    [InlineData(1, 0, 100, new[] { 0.128, 0.0435, 0.0142 })]
    [InlineData(2, 0, 100, new[] { 1.26, 0.588, 0.226 })]
    [InlineData(3, 0, 10, new[] { 29.2, 8.62, 2.65 })]
    [InlineData(4, 0, 10, new[] { 5.26, 1.83, 0.581 })]
    [InlineData(6, 1, 20, new[] { 3.85, 0.911, 0.241 })]
    public void An_experiment_is_within_a_tenth_of_the_reference(int experiment, int series, int runs, double[] expected)
    {
        var results = Measure(new PaperOptions(experiment, runs, MaxDays: 10_000));

        Assert.Equal([100, 1_000, 10_000], results.Series[series].Points.Select(point => point.Days));
        Assert.All(results.Series[series].Points.Zip(expected), each => Assert.InRange(each.First.Value.Mean / each.Second, 0.9, 1.1));
        Assert.DoesNotContain(results.Findings, finding => finding.Holds == false);
    }

    [Fact]
    public void Experiment_9_reproduces_only_with_the_amended_parameters()
    {
        var results = Measure(new PaperOptions(9, Runs: 30));
        var saved = results.Series.Where(series => series.Name.EndsWith("time saved", StringComparison.Ordinal) && series.Name[0] != 'h');

        Assert.Equal([false, true], results.Findings.Select(finding => finding.Holds));
        Assert.All(saved.Zip([3764, 3742, 3708, 954, 356, 414]), each => Assert.InRange(each.First.Last / each.Second, 0.97, 1.03));
    }

    [Fact]
    public void The_gain_from_deviating_shrinks_and_comes_from_spending_the_endowment()
    {
        var results = Measure(new PaperOptions(10, Runs: 2));

        Assert.True(Assert.Single(results.Findings).Holds);
        Assert.InRange(results.Series.Single(series => series.Name == "best of these (net); N=360; M=8").Last, -3, 1);
    }

    [Fact]
    public void A_short_run_writes_every_file_judges_no_trend_and_repeats_exactly()
    {
        var (options, shares) = (new PaperOptions(Runs: 3, MaxDays: 150), new ConcurrentBag<double>());

        var report = PaperReport.Run(options, new Watcher(shares.Add));

        var rows = report.Files["results.csv"].TrimEnd().Split('\n').Select(row => row.Split(',')).ToList();
        Assert.Equal(["experiment", "series", "step_power", "budget_power", "days", "mean", "ci95"], rows[0]);
        Assert.All(rows, row => Assert.Equal(7, row.Length));
        Assert.Equal(PaperOptions.Experiments, rows.Skip(1).DistinctBy(row => row[0]).Count());
        Assert.All(report.Files.Where(file => Path.GetExtension(file.Key) == ".svg"), file => Assert.Equal("svg", XElement.Parse(file.Value).Name.LocalName));
        Assert.All(report.Summary, line => Assert.Contains(line.Contains("The dual") ? "Holds" : "Too short to tell", line));
        Assert.Equal(1, shares.Max());
        Assert.Equal(report.Files, PaperReport.Run(options).Files);
    }

    [Fact]
    public void A_run_stops_when_asked() => Assert.ThrowsAny<OperationCanceledException>(() =>
    {
        using var stop = new CancellationTokenSource();
        PaperReport.Run(new PaperOptions(MaxDays: PaperOptions.MostDays), new Watcher(_ => stop.Cancel()), stop.Token);
    });

    [Fact]
    public void The_interval_is_Students()
    {
        // A standard deviation of √2.5 over five runs, and t = 2.776.
        Assert.Equal(1.963, Estimate.Of([1, 2, 3, 4, 5]).Margin!.Value, tolerance: 0.01);
        Assert.Equal(new Estimate(7, Margin: null), Estimate.Of([7]));
    }

    [Fact]
    public void The_slope_is_the_power_of_the_horizon() => Assert.Equal(
        -0.5, new Series("", null, null, [(100, new(3, 0)), (10_000, new(0.3, 0)), (1_000_000, new(0.03, 0))]).Slope!.Value, precision: 9);

    [Fact]
    public void A_quantity_that_falls_as_the_root_of_the_horizon_does_not_persist_just_past_a_power_of_ten() => Assert.False(
        Claims.Persists("", new Series("", null, null, [(1_000, new(3.16, 0)), (10_000, new(1, 0)), (20_000, new(0.707, 0))])).Holds);

    private static Results Measure(PaperOptions options) => Assert.Single(PaperReport.Measure(options)).Results;
}
