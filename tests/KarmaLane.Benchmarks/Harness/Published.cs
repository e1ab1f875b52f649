using System.Diagnostics;

namespace KarmaLane.Benchmarks.Harness;

/// <summary>The build that users run. It is published afresh, unless KARMALANE_PROGRAM names one.</summary>
internal static class Published
{
    private static readonly Lazy<string> Executable = new(() => Environment.GetEnvironmentVariable("KARMALANE_PROGRAM") ?? Publish());

    public static Process Start(string? adminKey, params string[] arguments)
    {
        // A database named by the environment may hold real schemes.
        var start = new ProcessStartInfo(Executable.Value, arguments) { RedirectStandardOutput = true };
        start.Environment.Remove("KARMALANE_DATABASE");
        start.Environment["KARMALANE_ADMIN_KEY"] = start.Environment["KARMALANE_KEY"] = adminKey;
        return Process.Start(start)!;
    }

    /// <summary>Runs a command to its end.</summary>
    public static async Task<Cost> Measure(string? adminKey, params string[] arguments)
    {
        using var command = Start(adminKey, arguments);
        var (start, peak) = (Stopwatch.GetTimestamp(), 0L);
        for (; !command.HasExited; await Task.Delay(10)) peak = Math.Max(peak, command.PeakMemory());
        return command.ExitCode == 0
            ? new Cost(Stopwatch.GetElapsedTime(start).TotalSeconds, peak)
            : throw new InvalidOperationException($"karmalane {string.Join(' ', arguments.Take(2))} failed.");
    }

    /// <summary>The resident peak so far, or 0 once the process has ended and the system has forgotten it.</summary>
    public static long PeakMemory(this Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    private static string Publish()
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "KarmaLane.sln"))) root = root.Parent!;
        var output = Path.Combine(AppContext.BaseDirectory, "published");
        using var publish = Process.Start(
            "dotnet", ["publish", Path.Combine(root.FullName, "src", "KarmaLane.Cli"), "-c", "Release", "-o", output, "-v", "quiet", "--nologo"]);
        publish.WaitForExit();
        return publish.ExitCode == 0 ? Path.Combine(output, "karmalane") : throw new InvalidOperationException("dotnet publish failed.");
    }
}
