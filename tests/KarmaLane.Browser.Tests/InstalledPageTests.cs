using System.Text.Json;
using KarmaLane.Browser.Tests.Rig;
using Microsoft.Playwright;

namespace KarmaLane.Browser.Tests;

/// <summary>The manifest, the service worker and the scripts of a commuter's pages, in the browser.</summary>
[Collection<InTheCity>]
public sealed class InstalledPageTests(City city, Chromium chromium)
{
    private const string SavedPass = "async () => await (await caches.match(location.pathname + '/pass'))?.text() ?? ''";

    [Fact]
    public async Task Today_shows_a_result_by_itself_but_does_not_wipe_what_is_being_typed()
    {
        var (scheme, page) = await Open();

        await scheme.Play(("c1", "am7", 9));
        await Expect(page.Locator(".pass")).ToContainTextAsync("1 March");

        await page.Locator("details:has(input[name=amount]) summary").ClickAsync();
        await page.Locator("input[name=amount]").FillAsync("12");
        await scheme.Play(("c1", "am7", 9));
        await Expect(page.GetByRole(AriaRole.Link, new() { Name = "Show them" })).ToBeVisibleAsync();
        await Expect(page.Locator("input[name=amount]")).ToHaveValueAsync("12");
        await page.Follow("Show them");
        await Expect(page.Locator(".pass")).ToContainTextAsync("2 March");
    }

    [Fact]
    public async Task The_pass_shows_offline_with_its_date_until_signing_out()
    {
        var (scheme, page) = await Open();
        var me = $"/schemes/{scheme.Id}/me";
        await scheme.Play(("c1", "am7", 9));
        await Wait.Until("the pass is saved", async () => (await page.EvaluateAsync<string>(SavedPass)).Contains("1 March"));

        await page.Context.SetOfflineAsync(true);
        await page.GotoAsync(me);
        await page.Shows("There is no connection. This was saved on");
        await Expect(page.Locator(".pass")).ToContainTextAsync("1 March");
        await Expect(page.Locator(".pass")).ToHaveCSSAsync("color", "rgb(255, 255, 255)");

        await page.Context.SetOfflineAsync(false);
        await page.Follow("Try again");
        await page.Press("Sign out");
        await Wait.Until("the pass is forgotten", () => page.EvaluateAsync<bool>("async () => !(await caches.keys()).length"));
    }

    [Fact]
    public async Task The_pass_is_forgotten_when_the_session_turns_out_to_have_ended()
    {
        var (scheme, page) = await Open();
        await Wait.Until("the page is saved", async () => await page.EvaluateAsync<string>(SavedPass) != "");

        await page.Context.ClearCookiesAsync();
        await page.GotoAsync($"/schemes/{scheme.Id}/me/plan");

        await Wait.Until("the pass is forgotten", () => page.EvaluateAsync<bool>("async () => !(await caches.keys()).length"));
    }

    [Fact]
    public async Task The_browser_accepts_the_manifest_and_its_icons()
    {
        var (scheme, page) = await Open();
        var tools = await page.Context.NewCDPSessionAsync(page);

        var manifest = (await tools.SendAsync("Page.getAppManifest"))!.Value;
        var obstacles = (await tools.SendAsync("Page.getInstallabilityErrors"))!.Value.GetProperty("installabilityErrors");

        Assert.Empty(manifest.GetProperty("errors").EnumerateArray());
        Assert.EndsWith($"/schemes/{scheme.Id}/me", manifest.GetProperty("manifest").GetProperty("startUrl").GetString());
        Assert.All(obstacles.EnumerateArray(), each => Assert.Equal("in-incognito", each.GetProperty("errorId").GetString()));
    }

    [Fact]
    public async Task Notifications_are_turned_on_shown_and_turned_off()
    {
        var (scheme, page) = await Open();
        var (device, inbox) = (PushDevice.New(), city.Receiver.Open(201));
        await page.Context.GrantPermissionsAsync(["notifications"]);

        // The browser's own PushManager would call its maker's service.
        await page.AddInitScriptAsync($$"""
            const held = { endpoint: "{{inbox.Url}}", unsubscribe: async () => true };
            held.toJSON = () => ({ ...held, keys: { p256dh: "{{device.PublicKey}}", auth: "{{device.AuthSecret}}" } });
            PushManager.prototype.subscribe = PushManager.prototype.getSubscription = async () => held;
            """);
        await page.GotoAsync($"/schemes/{scheme.Id}/me/messages");
        await page.Press("Turn on notifications");
        await page.Shows("Notifications are on");
        await scheme.Play(("c1", "am7", 9));
        var notice = device.Decrypt((await inbox.Await(1))[0].Body);

        await Deliver(page, scheme, notice);
        const string Titles = "async () => (await (await navigator.serviceWorker.ready).getNotifications()).map(n => n.title)";
        var title = JsonDocument.Parse(notice).RootElement.GetProperty("title").GetString();
        await Wait.Until("it is shown", async () => (await page.EvaluateAsync<string[]>(Titles)).Contains(title));

        await page.Press("Turn off notifications");
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "Turn on notifications" })).ToBeVisibleAsync();
    }

    /// <summary>Hands a push to the service worker, as the browser does once it has decrypted it.</summary>
    private async Task Deliver(IPage page, TestScheme scheme, string data)
    {
        var tools = await page.Context.NewCDPSessionAsync(page);
        var found = new TaskCompletionSource<string>();
        tools.Event("ServiceWorker.workerRegistrationUpdated").OnEvent += (_, update) =>
        {
            foreach (var each in update!.Value.GetProperty("registrations").EnumerateArray())
            {
                var isOurs = $"{each.GetProperty("scopeURL")}".Contains(scheme.Id);
                if (isOurs) found.TrySetResult($"{each.GetProperty("registrationId")}");
            }
        };
        await tools.SendAsync("ServiceWorker.enable");
        var registration = await found.Task.WaitAsync(Wait.Limit);
        await tools.SendAsync(
            "ServiceWorker.deliverPushMessage",
            new() { ["origin"] = city.Node.Url, ["registrationId"] = registration, ["data"] = data });
    }

    private async Task<(TestScheme Scheme, IPage Page)> Open()
    {
        var (scheme, page) = (await city.Node.NewScheme(commuters: 1), await chromium.Open(city.Node.Url));
        await page.SignIn((await scheme.As("commuter", "c1")).Token);
        await Wait.Until("the worker is in control", () => page.EvaluateAsync<bool>("!!navigator.serviceWorker.controller"));
        return (scheme, page);
    }
}
