using System.Collections.Concurrent;
using System.Diagnostics;

namespace KarmaLane.Rig;

/// <summary>A process that a test started, and all that it has printed.</summary>
public sealed class Running : IDisposable
{
    private readonly ConcurrentQueue<(string Text, bool IsError)> _lines = new();
    private readonly Process _process;

    public Running(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? variables = null, Action<string>? log = null)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var name in start.Environment.Keys.Where(IsMeantForAnother).ToList()) start.Environment.Remove(name);
        foreach (var (name, value) in variables ?? new Dictionary<string, string>()) start.Environment[name] = value;

        // No process here lives long enough to repay its profiling.
        start.Environment["DOTNET_TieredPGO"] = "0";
        _process = Process.Start(start)!;
        _process.OutputDataReceived += (_, line) => Keep(line.Data, isError: false);
        _process.ErrorDataReceived += (_, line) => Keep(line.Data, isError: true);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();

        void Keep(string? line, bool isError)
        {
            if (line is null) return;
            _lines.Enqueue((line, isError));
            log?.Invoke(line);
        }
    }

    /// <summary>The program under test: the one built with the tests, or a published one.</summary>
    public static string KarmaLane { get; } = Environment.GetEnvironmentVariable("KARMALANE_PROGRAM") is { Length: > 0 } given
        ? Path.GetFullPath(given, Checkout.Root)
        : Path.Join(AppContext.BaseDirectory, "karmalane");

    public bool HasExited => _process.HasExited;

    public IEnumerable<string> Lines => _lines.Select(line => line.Text);

    /// <summary>Both streams, as a terminal would show them.</summary>
    public string Output => string.Join('\n', Lines);

    public string StandardOutput => Printed(isError: false);

    public string StandardError => Printed(isError: true);

    /// <summary>Resident bytes.</summary>
    public long Memory() => Measure(process => process.WorkingSet64);

    /// <summary>The resident peak so far.</summary>
    public long PeakMemory() => Measure(process => process.PeakWorkingSet64);

    /// <summary>Runs a command of the program to its end, and returns what it printed.</summary>
    public static async Task<string> Command(int exitCode, params string[] arguments)
    {
        using var command = new Running(KarmaLane, arguments);
        var code = await command.Exit();
        Assert.True(code == exitCode, $"karmalane {arguments[0]} exited with {code}: {command.Output}");
        return command.Output;
    }

    public void Signal(int signal) => Signals.Send(_process.Id, signal);

    public async Task<int> Exit(TimeSpan? limit = null)
    {
        await _process.WaitForExitAsync().WaitAsync(limit ?? Wait.Limit);
        return _process.ExitCode;
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit(Wait.Limit);
        _process.Dispose();
    }

    private string Printed(bool isError) =>
        string.Concat(_lines.Where(line => line.IsError == isError).Select(line => $"{line.Text}\n"));

    /// <returns>0 once the process has ended and the system has forgotten it.</returns>
    private long Measure(Func<Process, long> figure)
    {
        try
        {
            _process.Refresh();
            return figure(_process);
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    // A database named by the environment may hold real schemes.
    private static bool IsMeantForAnother(string variable) => variable.StartsWith("OTEL_", StringComparison.Ordinal)
        || (variable.StartsWith("KARMALANE_", StringComparison.Ordinal) && variable != "KARMALANE_POSTGRES_BIN");
}
