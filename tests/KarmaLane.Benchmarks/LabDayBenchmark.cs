using KarmaLane.Lab.Cities;

namespace KarmaLane.Benchmarks;

/// <summary>A simulated day under strategy K, from drawing urgencies to learning, beside one sort of that day's bids.</summary>
public static class LabDayBenchmark
{
    private const int Commuters = 100_000;
    private const int WarmUpDays = 200;
    private const int TimedDays = 200;

    public static void Run(TextWriter output)
    {
        var city = new City(Scenario.Of(scheme: null, new Population { Commuters = Commuters }, WarmUpDays + TimedDays, seed: 1).Value);
        while (city.DaysPlayed < WarmUpDays) city.PlayDay();

        // The two take turns, so that whatever else the machine is doing slows both alike.
        var bids = new long[Commuters];
        var (days, sorts) = (new (TimeSpan Time, long Bytes)[TimedDays], new (TimeSpan Time, long Bytes)[TimedDays]);
        for (var i = 0; i < TimedDays; i++)
        {
            days[i] = Measure(() => city.PlayDay());
            for (var account = 1; account <= Commuters; account++) bids[account - 1] = city.Book[account].Bid.Micro;
            sorts[i] = Measure(() => Array.Sort(bids));
        }

        var (day, sort) = (MeanTime(days), MeanTime(sorts));
        output.WriteLine($"A day of {Commuters:N0} commuters: {day:0.00} ms, and at most {days.Max(each => each.Bytes):N0} bytes allocated");
        output.WriteLine($"Array.Sort of its bids: {sort:0.00} ms");
        output.WriteLine($"Day ÷ sort: {day / sort:0.00} (mean processor time over {TimedDays} days)");

        // A busy machine empties the caches, which slows the day more than the sort. The quickest of each suffered least.
        output.WriteLine($"Quickest day ÷ quickest sort: {days.Min(each => each.Time) / sorts.Min(each => each.Time):0.00}");
    }

    // Processor time, as the clock would also count the waits for a core.
    private static (TimeSpan Time, long Bytes) Measure(Action work)
    {
        var (bytes, start) = (GC.GetAllocatedBytesForCurrentThread(), Environment.CpuUsage.TotalTime);
        work();
        return (Environment.CpuUsage.TotalTime - start, GC.GetAllocatedBytesForCurrentThread() - bytes);
    }

    private static double MeanTime((TimeSpan Time, long Bytes)[] samples) => samples.Average(each => each.Time.TotalMilliseconds);
}
