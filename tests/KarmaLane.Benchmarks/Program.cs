using System.Globalization;
using KarmaLane.Benchmarks;
using KarmaLane.Benchmarks.Service;

Dictionary<string, Func<int[], Task>> benchmarks = new()
{
    ["service"] = ServiceBenchmark.Run,
    ["roster"] = _ => RosterBenchmark.Run(),
    ["audit"] = _ => AuditBenchmark.Run(),
    ["pages"] = _ => PagesBenchmark.Run(),
    ["lab"] = _ => Task.Run(() => LabDayBenchmark.Run(Console.Out)),
};

if (args is not [var name, .. var sizes] || !benchmarks.TryGetValue(name, out var run))
{
    Console.Error.WriteLine($"Name a benchmark: {string.Join(", ", benchmarks.Keys)}. After service, numbers of commuters may follow.");
    return 2;
}

await run(Array.ConvertAll(sizes, size => int.Parse(size, CultureInfo.InvariantCulture)));
return 0;
