using System.Text;
using Microsoft.Playwright;

namespace KarmaLane.Browser.Tests.Rig;

/// <summary>Works a page as a person would: by what its controls are called.</summary>
internal static class PageActions
{
    public static Task Press(this IPage page, string button) => page.Go(page.GetByRole(AriaRole.Button, new() { Name = button }).First);

    public static Task Follow(this IPage page, string link) => page.Go(page.GetByRole(AriaRole.Link, new() { Name = link }).First);

    public static ILocator Field(this IPage page, string label) => page.GetByLabel(label, new() { Exact = true }).Last;

    public static Task Attach(this IPage page, string label, string text) =>
        page.Field(label).SetInputFilesAsync(new FilePayload { Name = "upload.csv", MimeType = "text/csv", Buffer = Encoding.UTF8.GetBytes(text) });

    public static Task Shows(this IPage page, string text) => Expect(page.GetByRole(AriaRole.Main)).ToContainTextAsync(text);

    public static async Task SignIn(this IPage page, string? key)
    {
        await page.GotoAsync("/sign-in");
        await page.Field("Your key").FillAsync(key!);
        await page.Press("Sign in");
    }

    /// <summary>Presses Tab until the control has the focus, and then types.</summary>
    public static async Task ByKeyboard(this IPage page, ILocator control, string keys)
    {
        for (var tabs = 0; !await control.EvaluateAsync<bool>("control => control === document.activeElement"); tabs++)
        {
            Assert.True(tabs < 60, "The keyboard never reaches this control.");
            await page.Keyboard.PressAsync("Tab");
        }

        await page.Keyboard.TypeAsync(keys);
    }

    private static async Task Go(this IPage page, ILocator control)
    {
        await control.ClickAsync();
        await Wait.Until("the page has loaded", () => HasLoaded(page));
    }

    // Playwright can miss a load that comes just as it starts to listen. Asked again, it knows of it.
    private static async Task<bool> HasLoaded(IPage page)
    {
        try
        {
            await page.WaitForLoadStateAsync(options: new() { Timeout = 2_000 });
            return true;
        }
        catch (TimeoutException)
        {
            return false;
        }
    }
}
