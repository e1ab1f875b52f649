namespace KarmaLane.Benchmarks;

/// <summary>Exports and verifies a scheme, and again when it has ten times the days.</summary>
internal static class AuditBenchmark
{
    private const int Commuters = 50_000;
    private const int Days = 5;
    private const int Runs = 3;

    public static async Task Run()
    {
        using var data = new Scratch();
        LiveCity city;
        await using (var node = await LiveNode.Start(data))
        {
            city = await LiveCity.Create(node, "city", Commuters);
            await city.Import(city.Roster(plans: true));
        }

        Console.WriteLine($"{Commuters:N0} commuters, who all bid every day. Medians of {Runs} runs; memory is the resident peak.");
        var few = await PlayAndAudit(data, city, Days);
        Console.WriteLine($"{Days} days: {few}");
        var many = await PlayAndAudit(data, city, 9 * Days);
        Console.WriteLine($"{10 * Days} days: {many}");
        Console.WriteLine($"Export: {many.Export.Over(few.Export)}. Verify: {many.Verify.Over(few.Verify)}.");
    }

    private static async Task<Audit> PlayAndAudit(Scratch data, LiveCity city, int days)
    {
        await using (var node = await LiveNode.Start(data))
        {
            city = city with { Node = node };
            for (var day = 0; day < days; day++) await city.Close();
            await city.AwaitSelfCheck();
        }

        List<Cost> exports = [], verifications = [];
        for (var run = 0; run < Runs; run++)
        {
            // The node does an export's work. It is a fresh one, so that its peak is not that of a settlement.
            await using var node = await LiveNode.Start(data);
            city = city with { Node = node };
            var export = await city.Export(data["export.zip"]);
            exports.Add(export with { Bytes = export.Bytes + node.Process.PeakMemory() });
            verifications.Add(await city.Verify(data["export.zip"]));
        }

        return new(new FileInfo(data["export.zip"]).Length, Cost.Median(exports), Cost.Median(verifications));
    }

    private sealed record Audit(long ZipBytes, Cost Export, Cost Verify)
    {
        public override string ToString() => $"a zip of {ZipBytes / 1e6:0.0} MB; export {Export}; verify {Verify}";
    }
}
