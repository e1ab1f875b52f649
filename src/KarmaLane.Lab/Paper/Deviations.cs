using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using KarmaLane.Lab.Reports;

namespace KarmaLane.Lab.Paper;

/// <summary>The approximate Nash theorem, which the paper proves and does not simulate: can one commuter gain by leaving strategy K?</summary>
internal sealed record Deviations() : Experiment(
    10,
    "What one commuter gains by deviating",
    "N commuters in M parallel auctions with places for a fifth of them; μ₁ = 5.5, ε = 1 ÷ √T and k₁ = 3√T. The theorem lets N, M and T "
    + "grow together, and so does this. One commuter lives the same days twice, on strategy K and deviating. The gain is a percentage "
    + "of what the mean commuter saves. To push up the price, they never bid less than a share of the recent price.")
{
    private static readonly Size[] Sizes = [new(10, 1, 200), new(40, 2, 600), new(120, 4, 2_000), new(360, 8, 5_000)];

    private static readonly (string Name, Func<Situation, double> Bid)[] Ways =
    [
        ("scale bids by 0.8", now => 0.8 * now.Advice),
        ("scale bids by 1.25", now => 1.25 * now.Advice),
        ("scale bids by 2", now => 2 * now.Advice),
        ("always claim top urgency", now => now.TopBid),
        ("push the price to 80%", now => Math.Max(now.Advice, 0.8 * now.RecentPrice)),
        ("push the price to 95%", now => Math.Max(now.Advice, 0.95 * now.RecentPrice)),
    ];

    public override long Cost(int maxDays) => SizesUpTo(maxDays).Sum(size => (long)size.Commuters * size.Days) * (Ways.Length + 1);

    public override Results Run(PaperOptions options, Work work)
    {
        var sizes = SizesUpTo(options.MaxDays);
        var gains = Array.ConvertAll(sizes, size => GainsIn(size, options, work));
        var best = Array.ConvertAll(gains, each => each.MaxBy(gain => gain.Mean));
        List<(string Name, Estimate[] BySize)> rows =
            [.. Ways.Select((way, index) => (way.Name, Array.ConvertAll(gains, each => each[index]))), ("best of these", best)];

        var series =
            from row in rows
            from each in sizes.Zip(row.BySize)
            select new Series($"{row.Name}; N={each.First.Commuters}; M={each.First.Auctions}", -0.5, 0.5, [(each.First.Days, each.Second)]);
        var finding = new Finding(
            "The best gain from deviating shrinks as the population, the auctions and the horizon grow.",
            $"Of the deviations tried, the best gains {string.Join(", ", best.Select(gain => $"{gain.Mean:0.0}%"))}.",
            options.MaxDays < Sizes[^1].Days ? null : best[^1].Mean < best[0].Mean / 2);

        // Always claiming top urgency loses so much that it would flatten the other lines.
        var lines = rows.SkipLast(1).Where(row => row.BySize.Any(gain => gain.Mean > -20))
            .Select(row => new Line(row.Name, [.. sizes.Zip(row.BySize, (size, gain) => MarkAt(size.Commuters, gain))]));
        var table = new Table(
            ["Gain, in percent", .. sizes.Select(size => $"N = {size.Commuters}, M = {size.Auctions}, T = {size.Days:N0}")],
            [.. rows.Select(row => (string[])[row.Name, .. row.BySize.Select(gain => $"{gain}")])]);
        var chart = new Chart($"experiment-{Number}", Title, "Commuters N", "Gain, in percent", [.. lines]) { LogX = true };
        return new Results([.. series], [finding], [chart], table);
    }

    private static Size[] SizesUpTo(int maxDays) => Array.ConvertAll(Sizes, size => size with { Days = Math.Min(size.Days, maxDays) });

    private static double[] Saved(Size size, Func<Situation, double>? deviation, Dice dice, Work work)
    {
        var start = new PacingState(5.5, Karma.RoundDown(3 * Math.Sqrt(size.Days)));
        var places = size.Commuters / size.Auctions / 5;
        var arena = new Arena([.. Enumerable.Repeat(start, size.Commuters)], size.Auctions, places, Recipients.Everyone) { Deviation = deviation };
        var pacer = Pacer.K(1 / Math.Sqrt(size.Days));
        foreach (var _ in work.Days(size.Days, size.Commuters)) arena.PlayDay(pacer, dice);
        return arena.Saved;
    }

    private Estimate[] GainsIn(Size size, PaperOptions options, Work work)
    {
        var runs = work.InParallel(options.Runs, run =>
        {
            var honest = Saved(size, deviation: null, SameDays(), work);
            return Array.ConvertAll(Ways, way => 100 * (Saved(size, way.Bid, SameDays(), work)[0] - honest[0]) / honest.Average());

            Dice SameDays() => new(options.Seed, Number, size.Commuters, run);
        });
        return [.. Ways.Select((_, way) => Estimate.Of(runs.Select(run => run[way])))];
    }

    private sealed record Size(int Commuters, int Auctions, int Days);
}
