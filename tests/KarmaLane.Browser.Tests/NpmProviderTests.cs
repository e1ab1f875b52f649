using KarmaLane.Browser.Tests.Rig;
using KarmaLane.Web;
using Microsoft.Playwright;

namespace KarmaLane.Browser.Tests;

/// <summary>A whole sign-in, in a browser, against a provider that others wrote.</summary>
public sealed class NpmProviderTests(Postgres postgres, Chromium chromium)
{
    private const string CommuterId = "00000000-0000-4000-8000-000000reader";

    [Fact]
    public async Task A_clerk_and_a_commuter_sign_in_and_each_gets_only_their_own_pages()
    {
        await using var provider = await NpmProvider.Start();
        var oidc = new OidcSettings(new Uri(provider.Url), "karmalane", "realm_access.roles")
        {
            SubjectClaim = "oid",
            ClientId = NpmProvider.ClientId,
            ClientSecret = NpmProvider.ClientSecret,
        };
        await using var node = new TestNode(postgres) { Web = new() { RateLimit = null, Oidc = oidc } };
        await node.InitializeAsync();
        await provider.Register($"{node.Url}/sign-in/callback");
        var scheme = await node.NewScheme();
        await scheme.Operator.Put($"/commuters/{CommuterId}", new { }).Ok();
        var root = $"/schemes/{scheme.Id}";

        var commuter = await SignIn(node, "reader", $"{root}/me");
        await commuter.Shows("100");
        await commuter.GotoAsync($"{root}/console");
        await Expect(commuter.GetByRole(AriaRole.Link, new() { Name = "Sign in with your city account" })).ToBeVisibleAsync();

        var clerk = await SignIn(node, "clerk", $"{root}/console/days/2027-03-01/close");
        await clerk.GetByRole(AriaRole.Main).GetByRole(AriaRole.Button).ClickAsync();
        await scheme.Public.Until("", reply => reply["openDay"] == "2027-03-02");
        await clerk.Follow("Activity");
        await clerk.Shows("Ann <b>Lee</b> (00000000-0000-4000-8000-0000000clerk)");
        foreach (var width in (int[])[360, 1280])
        {
            await clerk.SetViewportSizeAsync(width, 800);
            Assert.False(await clerk.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"));
            if (Environment.GetEnvironmentVariable("KARMALANE_SCREENSHOTS") is not { } folder) continue;
            await clerk.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{width}-author.png") });
        }
    }

    private async Task<IPage> SignIn(TestNode node, string login, string address)
    {
        var page = await chromium.Open(node.Url);

        // The provider's pages ask for a web font.
        await page.RouteAsync(url => !new Uri(url).IsLoopback, route => route.AbortAsync());
        await page.GotoAsync(address);
        await page.Follow("Sign in with your city account");
        await page.Locator("[name=login]").FillAsync(login);
        await page.Locator("[name=password]").FillAsync("any");
        await page.Press("Sign-in");
        await page.Press("Continue");
        await Expect(page).ToHaveURLAsync(node.Url + address);
        return page;
    }
}
