using KarmaLane.Lab.Reports;

namespace KarmaLane.Lab.Paper;

/// <summary>K, A and A with gains on the same days: with the parameters as printed, and with those that give what is described.</summary>
internal sealed record StrategyComparison() : Experiment(
    9,
    "Strategies K, A and A with gains",
    "k₁ = 200, ε = 0.01, μ₁ = 1.5 and T = 5,000. As printed, Δ = 5 and the gain is a twentieth of the competing bid. "
    + "As amended, Δ = 0.5 and the gain is half of it. For A with gains, the multiplier shown is 1 + μ. "
    + "The hindsight bound is for the whole run, and is drawn as a straight line.")
{
    private const int FullDays = 5_000;
    private const int Marks = 50;
    private const double Budget = 200;
    private const double Step = 0.01;

    private static readonly (string Name, double TimeSaving, double GainShare)[] Settings = [("as printed", 5, 0.05), ("as amended", 0.5, 0.5)];

    private static readonly (string Name, Func<double, Pacer> WithDailyBudget)[] Strategies =
        [("K", _ => Pacer.K(Step)), ("A", daily => Pacer.A(Step, daily)), ("A with gains", daily => Pacer.AWithGains(Step, daily))];

    public override long Cost(int maxDays) => Math.Min(maxDays, FullDays) * Settings.Length * Strategies.Length;

    public override Results Run(PaperOptions options, Work work)
    {
        var days = Math.Min(options.MaxDays, FullDays);
        var (series, findings, charts, rows) = (new List<Series>(), new List<Finding>(), new List<Chart>(), new List<string[]>());
        foreach (var (setting, timeSaving, gainShare) in Settings)
        {
            var runs = Array.ConvertAll(Strategies, strategy => work.InParallel(options.Runs, run => Play(
                new LoneBidder(strategy.WithDailyBudget(Budget / days), multiplier: 1.5, Budget, gainShare) { TimeSaving = timeSaving },
                days, new Dice(options.Seed, Number, run), work)));
            var saved = Array.ConvertAll(runs, each => Estimate.Of(each.Select(run => run.Saved[^1].Y)));
            var multipliers = Array.ConvertAll(runs, each => Estimate.Of(each.Select(run => run.Multiplier[^1].Y)));
            var bound = Estimate.Of(runs[0].Select(run => run.Bound));

            foreach (var (index, (name, _)) in Strategies.Index())
            {
                series.Add(new($"{name} {setting}: time saved", null, null, [(days, saved[index])]));
                series.Add(new($"{name} {setting}: last multiplier", null, null, [(days, multipliers[index])]));
                rows.Add([$"{name}, {setting}", $"{saved[index]}", $"{multipliers[index]}"]);
            }

            series.Add(new($"hindsight {setting}: time saved", null, null, [(days, bound)]));
            rows.Add([$"Best in hindsight, {setting}", $"{bound}", ""]);
            findings.Add(new(
                $"With the parameters {setting}, K saves almost three times what A does, as its μ falls far below 1 (the paper reads 0.25).",
                $"K saves {saved[0].Mean:N0} and ends at μ = {multipliers[0].Mean:0.00}. A saves {saved[1].Mean:N0}, and A with gains {saved[2].Mean:N0}.",
                days < FullDays ? null : saved[0].Mean > 2.5 * saved[1].Mean && multipliers[0].Mean < 0.5));

            var file = $"experiment-{Number}-{setting.Replace(' ', '-')}";
            var hindsight = new Line("Best in hindsight", [new(0, 0), new(days, bound.Mean)]);
            charts.Add(new($"{file}-saved", $"Time saved, {setting}", "Day", "Value of time saved", [.. Means(runs, run => run.Saved), hindsight]));
            charts.Add(new($"{file}-multiplier", $"Multipliers, {setting}", "Day", "Multiplier", [.. Means(runs, run => run.Multiplier)]));
        }

        return new Results(series, findings, charts, new Table(["Strategy", "Value of time saved", "Last multiplier"], rows));
    }

    private static Episode Play(LoneBidder bidder, int days, Dice dice, Work work)
    {
        List<Mark> saved = [new(0, 0)], multiplier = [new(0, bidder.State.Multiplier)];
        foreach (var day in work.Days(days, units: 1))
        {
            bidder.PlayDay(dice);
            if (day % (days / Marks) != 0 && day != days) continue;
            saved.Add(new(day, bidder.Saved));
            multiplier.Add(new(day, bidder.State.Multiplier));
        }

        return new Episode(saved, multiplier, Hindsight.Of(bidder.Offers, bidder.Income).Value);
    }

    private static IEnumerable<Line> Means(Episode[][] runs, Func<Episode, List<Mark>> curve) => runs.Zip(Strategies, (episodes, strategy) =>
        new Line(strategy.Name, [.. curve(episodes[0]).Select((mark, at) => MarkAt(mark.X, Estimate.Of(episodes.Select(run => curve(run)[at].Y))))]));

    private sealed record Episode(List<Mark> Saved, List<Mark> Multiplier, double Bound);
}
