namespace KarmaLane.Benchmarks.Service;

/// <summary>The published service over real HTTP and PostgreSQL. Every figure is set beside a baseline from the same run.</summary>
internal static class ServiceBenchmark
{
    public static async Task Run(int[] sizes)
    {
        Console.WriteLine($"{Environment.ProcessorCount} cores, shared by the node, PostgreSQL and wrk. Latencies are the 50th and 99th percentiles.");
        CityFigures? smaller = null;
        foreach (var commuters in sizes is [] ? [10_000, 100_000, 1_000_000] : sizes)
        {
            var figures = await CityRun.Measure(commuters);
            Print(figures, smaller);
            smaller = figures;
        }

        if (sizes is []) await History();
    }

    private static void Print(CityFigures city, CityFigures? smaller)
    {
        Row("Health ÷ itself", 1, $"{city.Health}");
        Row("Recommendations ÷ health", city.Recommendations.PerSecond / city.Health.PerSecond, $"{city.Recommendations}");
        Row("Durable bids ÷ health", city.Bids.PerSecond / city.Health.PerSecond, $"{city.Bids}");
        Row("Just after settling ÷ steady", city.AfterSettlement.PerSecond / city.Recommendations.PerSecond, $"{city.AfterSettlement}");
        Row("Reloading every grain ÷ steady", city.Reloading.PerSecond / city.Recommendations.PerSecond, $"{city.Reloading}");
        Row("Close ÷ floor", city.Close / city.Floor, $"{city.Close:0.00} s against {city.Floor:0.00} s");
        Row("Close by plan ÷ floor", city.CloseByPlan / city.Floor, $"{city.CloseByPlan:0.00} s");
        if (smaller is not null) Row($"Close ÷ close at {smaller.Commuters:N0}", city.Close / smaller.Close, "");
        Row("Verify ÷ close", city.Verify / city.Close, $"{city.Verify:0.00} s");
        Console.WriteLine($"  Resident memory for each live grain: {city.BytesPerGrain:N0} B. Disk for each commuter on the first day: {city.BytesPerDay:N0} B.");
    }

    private static async Task History()
    {
        using var data = new Scratch();
        await using var node = await LiveNode.Start(data);
        await CityRun.WarmUp(node, data);
        var city = await LiveCity.Create(node, "city", 10_000);
        await city.Import(city.Roster(plans: true));

        var disk = await node.Disk();
        List<double> closes = [];
        while (closes.Count < 254)
        {
            closes.Add(await city.Close());
            if (closes.Count is < 10 or > 244) await city.AwaitSelfCheck();
        }

        var (early, late) = (closes[..9].Median(), closes[^9..].Median());
        Console.WriteLine($"\nA year of {city.Commuters:N0} commuters, by the median of the nine days around each");
        Row("Close day 250 ÷ day 5", late / early, $"{late:0.000} s against {early:0.000} s");
        Console.WriteLine($"  Disk for each commuter and day, over the year: {(await node.Disk() - disk) / closes.Count / city.Commuters:N0} B.");
    }

    private static void Row(string ratio, double value, string detail) => Console.WriteLine($"  {ratio,-30} {value,6:0.00}   {detail}");
}
