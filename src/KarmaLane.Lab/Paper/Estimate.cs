namespace KarmaLane.Lab.Paper;

/// <summary>A mean over runs.</summary>
/// <param name="Margin">Half the width of its 95% confidence interval. One run gives none.</param>
internal readonly record struct Estimate(double Mean, double? Margin)
{
    public static Estimate Of(IEnumerable<double> runs)
    {
        var all = runs.ToList();
        var (mean, freedom) = (all.Average(), all.Count - 1);
        var variance = all.Sum(run => (run - mean) * (run - mean)) / freedom;
        return new(mean, freedom == 0 ? null : StudentT(freedom) * Math.Sqrt(variance / all.Count));
    }

    /// <summary>So many significant digits, with no exponent.</summary>
    public static string Round(double value, int digits = 3) =>
        value.ToString($"N{(value == 0 ? 0 : Math.Clamp(digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value))), 0, 8))}");

    public override string ToString() => Margin is { } margin ? $"{Round(Mean)} ± {Round(margin, digits: 2)}" : Round(Mean);

    // The 97.5th percentile: from tables for few runs, then the first terms of its expansion around the normal's.
    private static double StudentT(int freedom) => freedom switch
    {
        1 => 12.706,
        2 => 4.303,
        3 => 3.182,
        _ => 1.96 + (2.372 / freedom) + (2.823 / Math.Pow(freedom, 2)) + (2.556 / Math.Pow(freedom, 3)),
    };
}
