namespace KarmaLane.Web.Pages.Components;

public sealed record Series(string Name, IReadOnlyList<double?> Values);

/// <summary>An axis from 0 in a few round steps.</summary>
internal sealed record Scale(double Step, int Steps)
{
    private static readonly double[] Round = [1, 2, 5, 10];

    public double Top => Step * Steps;

    public IEnumerable<double> Ticks => Enumerable.Range(0, Steps + 1).Select(index => index * Step);

    public static Scale Reaching(double most, int mostSteps = 5)
    {
        if (most <= 0) return new Scale(1, 1);
        var magnitude = Math.Pow(10, Math.Floor(Math.Log10(most / mostSteps)));
        var step = Round.Select(factor => factor * magnitude).FirstOrDefault(step => step * mostSteps >= most, 10 * magnitude);
        return new Scale(step, (int)Math.Ceiling(most / step));
    }

    public static string Label(double value, Language language) => value switch
    {
        >= 1e6 => language["{0}M", value / 1e6],
        >= 1e4 => language["{0}k", value / 1e3],
        _ => language.Write(value, "#,0.######"),
    };
}
