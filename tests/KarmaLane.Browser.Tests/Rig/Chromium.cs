using KarmaLane.Browser.Tests.Rig;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace KarmaLane.Browser.Tests.Rig;

/// <summary>The system's own Chromium or Chrome, started once, when a test first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> _running = new(Launch);

    private static string? Executable =>
        Environment.GetEnvironmentVariable("KARMALANE_BROWSER") ?? Installed.Find("chromium", "google-chrome", "chromium-browser");

    public async Task<IPage> Open(string site, bool scripts = true)
    {
        Installed.Require(Executable, "No Chromium or Chrome was found. Install one, or set KARMALANE_BROWSER to its path.");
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
