using System.Collections.Concurrent;
using System.Diagnostics;

namespace KarmaLane.Cluster.Tests.Rig;

/// <summary>A process that a test started, and all that it has printed.</summary>
internal sealed class Running : IDisposable
{
    private readonly ConcurrentQueue<string> _lines = new();
    private readonly Process _process;

    public Running(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string>? variables = null, Action<string>? log = null)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var name in start.Environment.Keys.Where(IsMeantForAnother).ToList()) start.Environment.Remove(name);
        foreach (var (name, value) in variables ?? new Dictionary<string, string>()) start.Environment[name] = value;

        // No process here lives long enough to repay its profiling.
        start.Environment["DOTNET_TieredPGO"] = "0";
        _process = Process.Start(start)!;
        _process.OutputDataReceived += Keep;
        _process.ErrorDataReceived += Keep;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();

        void Keep(object sender, DataReceivedEventArgs line)
        {
            if (line.Data is null) return;
            _lines.Enqueue(line.Data);
            log?.Invoke(line.Data);
        }
    }

    /// <summary>The program under test: the one built with the tests, or a published one.</summary>
    public static string KarmaLane { get; } = Environment.GetEnvironmentVariable("KARMALANE_PROGRAM") is { Length: > 0 } given
        ? Path.GetFullPath(given, Checkout.Root)
        : Path.Join(AppContext.BaseDirectory, "karmalane");

    public bool HasExited => _process.HasExited;

    public IEnumerable<string> Lines => _lines;

    public string Output => string.Join('\n', _lines);

    /// <summary>Runs a command of the program to its end, and returns what it printed.</summary>
    public static async Task<string> Command(int exitCode, params string[] arguments)
    {
        using var command = new Running(KarmaLane, arguments);
        var code = await command.Exit();
        Assert.True(code == exitCode, $"karmalane {arguments[0]} exited with {code}: {command.Output}");
        return command.Output;
    }

    public void Signal(int signal) => Signals.Send(_process.Id, signal);

    public async Task<int> Exit()
    {
        await _process.WaitForExitAsync().WaitAsync(Wait.Limit);
        return _process.ExitCode;
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit(Wait.Limit);
        _process.Dispose();
    }

    private static bool IsMeantForAnother(string variable) => variable.StartsWith("OTEL_", StringComparison.Ordinal)
        || (variable.StartsWith("KARMALANE_", StringComparison.Ordinal) && variable != "KARMALANE_POSTGRES_BIN");
}
