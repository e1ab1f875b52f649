using System.Diagnostics;

namespace KarmaLane.Service.Tests.Commands;

public sealed record Exit(int Code, string Output, string Error);

/// <summary>Runs programs as a user's shell would.</summary>
public static class Executable
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "karmalane.dll");

    /// <param name="client">Where an operator's command connects, and with which key.</param>
    public static Task<Exit> Karmalane(Api? client, params string[] arguments) => Run("dotnet", client, [Program, .. arguments]);

    public static async Task<string> Succeeds(Api? client, params string[] arguments)
    {
        var exit = await Karmalane(client, arguments);
        Assert.True(exit.Code == 0, exit.Error + exit.Output);
        return exit.Output;
    }

    public static async Task<Exit> Run(string program, Api? client, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        (start.Environment["KARMALANE_URL"], start.Environment["KARMALANE_KEY"]) = (client?.Root, client?.Token);
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync();
        return new Exit(process.ExitCode, await output, await error);
    }
}
