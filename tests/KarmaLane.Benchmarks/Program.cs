using KarmaLane.Benchmarks;

if (args is ["audit", _, ..]) return await AuditBenchmark.Run(args[1..], Console.Out);
if (args is not ["lab"])
{
    Console.Error.WriteLine("Name a benchmark: lab, or audit EXECUTABLE [COMMUTERS [DAYS]].");
    return 2;
}

LabDayBenchmark.Run(Console.Out);
return 0;
