using System.Diagnostics;

namespace KarmaLane.Benchmarks;

/// <param name="Bytes">The resident peak.</param>
internal sealed record Cost(double Seconds, long Bytes)
{
    public static async Task<double> SecondsFor(Func<Task> work)
    {
        var start = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>Runs a command of the published program to its end.</summary>
    public static async Task<Cost> OfCommand(Api client, params string[] arguments)
    {
        using var command = new Running(await Published.Program(), arguments, Executable.VariablesFor(client));
        var (start, peak) = (Stopwatch.GetTimestamp(), 0L);
        for (; !command.HasExited; await Task.Delay(10)) peak = Math.Max(peak, command.PeakMemory());
        var cost = new Cost(Stopwatch.GetElapsedTime(start).TotalSeconds, peak);
        return await command.Exit() == 0 ? cost : throw new InvalidOperationException($"karmalane failed: {command.Output}");
    }

    public static Cost Median(IReadOnlyList<Cost> costs) => new(costs.Select(cost => cost.Seconds).Median(), costs.Select(cost => cost.Bytes).Median());

    public string Over(Cost other) => $"{Seconds / other.Seconds:0.0} times the time and {(double)Bytes / other.Bytes:0.00} times the memory";

    public override string ToString() => $"{Seconds:0.00} s and {Bytes / 1e6:0} MB";
}

internal static class Samples
{
    public static T Median<T>(this IEnumerable<T> samples) => samples.Percentile(50);

    public static T Percentile<T>(this IEnumerable<T> samples, int percent)
    {
        var sorted = samples.Order().ToList();
        return sorted[sorted.Count * percent / 100];
    }
}
