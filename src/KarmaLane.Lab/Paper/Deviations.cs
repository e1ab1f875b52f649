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
    + "of what the mean commuter saves. To push up the price, they never bid less than a share of the recent price. "
    + "Strategy K ends with its endowment unspent, so any higher bid gains by spending it. The net gain leaves that out, by valuing "
    + "the last balance at μ₁.")
{
    private const double Multiplier = 5.5;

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
        var runs = Array.ConvertAll(sizes, size => work.InParallel(options.Runs, run => GainsIn(size, options.Seed, run, work)));
        var (gross, net) = (Rows("", gain => gain.Gross), Rows(" (net)", gain => gain.Net));
        var series =
            from row in gross.Concat(net)
            from each in sizes.Zip(row.BySize)
            select new Series($"{row.Name}; N={each.First.Commuters}; M={each.First.Auctions}", -0.5, 0.5, [(each.First.Days, each.Second)]);
        var best = gross[^1].BySize;
        var finding = new Finding(
            "The best gain from deviating shrinks as the population, the auctions and the horizon grow.",
            $"Of the deviations tried, the best gains {Percents(best)}; net of the endowment spent, {Percents(net[^1].BySize)}.",
            options.MaxDays < Sizes[^1].Days ? null : best[^1].Mean < best[0].Mean / 2);
        var table = new Table(
            ["Gain, in percent", .. sizes.Select(size => $"N={size.Commuters}, M={size.Auctions}, T={size.Days:N0}")],
            [.. gross.Concat(net).Select(row => (string[])[row.Name, .. row.BySize.Select(gain => $"{gain}")])]);
        return new Results([.. series], [finding], [Plot("", "Gain from deviating", gross), Plot("-net", "Net of the endowment spent", net)], table);

        Row[] Rows(string suffix, Func<Gain, double> figure)
        {
            var gains = Array.ConvertAll(runs, each => Ways.Select((_, way) => Estimate.Of(each.Select(run => figure(run[way])))).ToList());
            return
            [
                .. Ways.Select((way, index) => new Row(way.Name + suffix, Array.ConvertAll(gains, each => each[index]))),
                new Row($"best of these{suffix}", Array.ConvertAll(gains, each => each.MaxBy(gain => gain.Mean))),
            ];
        }

        Chart Plot(string suffix, string title, Row[] rows)
        {
            var lines = Ways.Zip(rows, (way, row) => new Line(way.Name, [.. sizes.Zip(row.BySize, (size, gain) => MarkAt(size.Commuters, gain))]));
            return new($"experiment-{Number}{suffix}", title, "Commuters N", "Gain, in percent", [.. lines]) { LogX = true };
        }
    }

    private static string Percents(Estimate[] gains) => string.Join(", ", gains.Select(gain => $"{gain.Mean:0.0}%"));

    private static Size[] SizesUpTo(int maxDays) => Array.ConvertAll(Sizes, size => size with { Days = Math.Min(size.Days, maxDays) });

    private static Arena Play(Size size, Func<Situation, double>? deviation, Dice dice, Work work)
    {
        var start = new PacingState(Multiplier, Karma.RoundDown(3 * Math.Sqrt(size.Days)));
        var places = size.Commuters / size.Auctions / 5;
        var arena = new Arena([.. Enumerable.Repeat(start, size.Commuters)], size.Auctions, places, Recipients.Everyone) { Deviation = deviation };
        var pacer = Pacer.K(1 / Math.Sqrt(size.Days));
        foreach (var _ in work.Days(size.Days, size.Commuters)) arena.PlayDay(pacer, dice);
        return arena;
    }

    private Gain[] GainsIn(Size size, int seed, int run, Work work)
    {
        var honest = Play(size, deviation: null, SameDays(), work);
        var percent = honest.Saved.Average() / 100;
        return Array.ConvertAll(Ways, way =>
        {
            var deviant = Play(size, way.Bid, SameDays(), work);
            var (gain, spent) = (deviant.Saved[0] - honest.Saved[0], honest.States[0].Balance - deviant.States[0].Balance);
            return new Gain(gain / percent, (gain - (Multiplier * spent.ToDouble())) / percent);
        });

        Dice SameDays() => new(seed, Number, size.Commuters, run);
    }

    private sealed record Size(int Commuters, int Auctions, int Days);

    private sealed record Gain(double Gross, double Net);

    private sealed record Row(string Name, Estimate[] BySize);
}
