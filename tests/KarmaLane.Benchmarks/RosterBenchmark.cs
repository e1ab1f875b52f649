namespace KarmaLane.Benchmarks;

/// <summary>Imports a roster with names, addresses, plates and plans, and then one ten times as long.</summary>
internal static class RosterBenchmark
{
    public static async Task Run()
    {
        var (small, large) = (await Import(100_000), await Import(1_000_000));
        Console.WriteLine($"Ten times the rows take {large.Over(small)}. Memory is the node's resident peak.");
    }

    private static async Task<Cost> Import(int rows)
    {
        using var data = new Scratch();
        await using var node = await LiveNode.Start(data);

        // A cold node would slow the small import most, and so flatter the ratio.
        var warmUp = await LiveCity.Create(node, "warm-up", 50_000);
        await warmUp.Import(warmUp.Roster(plans: true));

        var city = await LiveCity.Create(node, "city", rows);
        var roster = city.Roster(plans: true);
        var cost = new Cost(await Cost.SecondsFor(() => city.Import(roster)), node.Process.PeakMemory());
        Console.WriteLine($"{rows:N0} rows, {roster.Length / 1e6:0} MB: {cost}");
        return cost;
    }
}
