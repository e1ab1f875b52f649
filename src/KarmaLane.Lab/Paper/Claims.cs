namespace KarmaLane.Lab.Paper;

/// <summary>The kinds of claim that the paper makes of a trend, and the test that each must pass.</summary>
internal static class Claims
{
    public const string Tests = "A quantity vanishes if its slope on log-log axes is below −0.2. It persists if its last value is at least "
        + "70% of that at a tenth of the horizon. The theorems are upper bounds, so a slope holds if the measured one is steeper or within 0.1 of it.";

    /// <summary>The theorems bound it by ε + 1 ÷ εT, so the slower of the two terms sets the slope.</summary>
    public static Finding AtPredictedRates(string quantity, IReadOnlyList<Series> series)
    {
        var predicted = series.Select(each => Math.Max(each.StepPower!.Value, -1 - each.StepPower.Value)).ToList();
        return new(
            $"{quantity} falls at least as fast as slopes {string.Join(", ", predicted)} for x = {string.Join(", ", series.Select(each => each.StepPower))}.",
            Slopes(series),
            series.Zip(predicted).All(pair => pair.First.Slope <= pair.Second + 0.1));
    }

    public static Finding Vanishes(string claim, params Series[] series) => new(claim, Slopes(series), series.All(each => each.Slope < -0.2));

    public static Finding Persists(string claim, Series series) => new(
        claim,
        $"It goes {string.Join(", ", series.Points.Select(point => Estimate.Round(point.Value.Mean)))}.",
        series.Points.Where(point => point.Days <= series.Points[^1].Days / 10).ToList() is [.., var before] && series.Last >= 0.7 * before.Value.Mean);

    private static string Slopes(IReadOnlyList<Series> series) => series.All(each => each.Slope is not null)
        ? $"{(series.Count == 1 ? "Slope" : "Slopes")} {string.Join(", ", series.Select(each => $"{each.Slope:0.00}"))}."
        : "No slope can be fitted.";
}
