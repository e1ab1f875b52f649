using KarmaLane.Browser.Tests.Rig;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace KarmaLane.Browser.Tests.Rig;

/// <summary>The system's own Chromium or Chrome, started once, when a test first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string[] Names = ["chromium", "google-chrome", "chromium-browser"];

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> _running = new(Launch);

    private static string? Executable => (Environment.GetEnvironmentVariable("KARMALANE_BROWSER") is { } named
        ? [named]
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).SelectMany(_ => Names, Path.Combine)).FirstOrDefault(File.Exists);

    public async Task<IPage> Open(string site, bool scripts = true)
    {
        const string Absent = "No Chromium or Chrome was found. Install one, or set KARMALANE_BROWSER to its path.";
        if (Executable is null && Environment.GetEnvironmentVariable("CI") is "true" or "1") Assert.Fail(Absent);
        Assert.SkipWhen(Executable is null, Absent);

        var context = await (await _running.Value).Browser.NewContextAsync(new() { BaseURL = site, JavaScriptEnabled = scripts });
        context.SetDefaultTimeout(90_000);
        return await context.NewPageAsync();
    }

    public async ValueTask DisposeAsync()
    {
        if (!_running.IsValueCreated) return;
        var (driver, browser) = await _running.Value;
        await browser.DisposeAsync();
        driver.Dispose();
    }

    private static async Task<(IPlaywright, IBrowser)> Launch()
    {
        SetDefaultExpectTimeout(60_000);
        var driver = await Playwright.CreateAsync();
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = Executable, Args = ["--disable-gpu"] }));
    }
}
