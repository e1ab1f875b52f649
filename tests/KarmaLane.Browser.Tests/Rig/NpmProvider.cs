using System.Diagnostics;

namespace KarmaLane.Browser.Tests.Rig;

/// <summary>npm's oidc-provider, run by provider.js. It ends with its standard input, so it cannot outlive a test.</summary>
internal sealed class NpmProvider(Process process, string url) : IAsyncDisposable
{
    public const string ClientId = "karmalane-pages";

    /// <summary>Has characters that Basic authentication must escape.</summary>
    public const string ClientSecret = "for tests: only+100%";

    public string Url => url;

    public static async Task<NpmProvider> Start()
    {
        var (npm, node) = (Installed.Program("npm"), Installed.Program("node"));
        var package = await NpmPackage.Install(npm, "tests/KarmaLane.Browser.Tests/Provider");
        await package.Run(["run", "check"]);

        var process = Launch(node, package.Folder, "provider.js", ClientId, ClientSecret);
        return new NpmProvider(process, await ReadLine(process, "http://"));
    }

    public async Task Register(string redirectUri)
    {
        await process.StandardInput.WriteLineAsync(redirectUri);
        await ReadLine(process, "ready");
    }

    public async ValueTask DisposeAsync()
    {
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        process.Dispose();
    }

    private static Process Launch(string program, string folder, params string[] arguments) => Process.Start(
        new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;

    /// <summary>Passes over the library's own notices.</summary>
    private static async Task<string> ReadLine(Process process, string start)
    {
        while (await process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.StartsWith(start, StringComparison.Ordinal)) return line;
        }

        throw new InvalidOperationException("The provider ended before it was ready.");
    }
}
