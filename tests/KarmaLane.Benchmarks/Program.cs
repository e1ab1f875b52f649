using KarmaLane.Benchmarks;

if (args is not ["lab"])
{
    Console.Error.WriteLine("Name a benchmark: lab.");
    return 2;
}

LabDayBenchmark.Run(Console.Out);
return 0;
