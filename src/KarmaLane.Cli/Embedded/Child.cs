using System.ComponentModel;
using System.Diagnostics;

namespace KarmaLane.Cli.Embedded;

/// <summary>How a program that was run to its end fared.</summary>
/// <param name="Output">On one line: what it printed, or its errors if it failed.</param>
internal sealed record Child(bool Succeeded, string Output)
{
    public static async Task<Child> Run(string program, string[] arguments, CancellationToken cancellation, string? account = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            UserName = account,
            WorkingDirectory = "/",
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The user's PGPORT or PGOPTIONS is meant for another server, and our own variables hold keys.
        foreach (var name in start.Environment.Keys.Where(IsWithheld).ToList()) start.Environment.Remove(name);
        start.Environment["LC_ALL"] = "C";

        using var process = new Process { StartInfo = start };
        try
        {
            process.Start();
        }
        catch (Win32Exception error)
        {
            var who = account is null ? "" : $" as \"{account}\"";
            return new(false, $"{program} could not be run{who} ({new Win32Exception(error.NativeErrorCode).Message}).");
        }

        process.StandardInput.Close();
        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        var streams = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(CancellationToken.None), process.StandardError.ReadToEndAsync(CancellationToken.None));
        await process.WaitForExitAsync(CancellationToken.None);
        cancellation.ThrowIfCancellationRequested();
        return new(process.ExitCode == 0, streams[process.ExitCode == 0 ? 0 : 1].Trim().ReplaceLineEndings(" "));
    }

    private static bool IsWithheld(string name) =>
        name.StartsWith("PG", StringComparison.Ordinal) || name.StartsWith("KARMALANE_", StringComparison.Ordinal);
}
