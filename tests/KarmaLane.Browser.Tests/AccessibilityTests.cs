using Deque.AxeCore.Commons;
using KarmaLane.Browser.Tests.Rig;
using KarmaLane.People.Languages;
using KarmaLane.Rig.Mail;
using Microsoft.Playwright;

namespace KarmaLane.Browser.Tests;

/// <summary>
/// Each page, light at desktop width and dark at 360 px, and at 360 px in each other language that it has.
/// With KARMALANE_SCREENSHOTS set, each view is saved in that folder.
/// </summary>
[Collection<InTheCity>]
public sealed class AccessibilityTests(City city, Chromium chromium)
{
    // Run in the page itself: the library's own runner opens a window for each check, which takes several times as long.
    private const string Violations = """
        async () => (await axe.run({ runOnly: ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'], resultTypes: ['violations'] }))
            .violations.map(violation => `${violation.id}: ${violation.nodes[0].html}`)
        """;

    // The arrow of a list takes about 20 px.
    private const string ClippedChoices = """
        () => [...document.querySelectorAll('.commute select')].flatMap(list => {
            const [style, pen] = [getComputedStyle(list), document.createElement('canvas').getContext('2d')];
            pen.font = `${style.fontSize} ${style.fontFamily}`;
            const room = list.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight) - 20;
            return [...list.options].map(option => option.text).filter(text => pen.measureText(text).width > room);
        })
        """;

    private const string Sentences = """
        () => [...document.querySelectorAll('body :not(pre, code, option)')].flatMap(element => [...element.childNodes])
            .filter(node => node.nodeType === Node.TEXT_NODE).map(node => node.data.trim())
            .filter(text => /(\p{L}+ ){3}\p{L}/u.test(text))
        """;

    private static readonly string Axe = new BundledAxeScriptProvider().GetScript();
    private static readonly (int, ColorScheme) Phone = (360, ColorScheme.Dark);
    private static readonly (int, ColorScheme) Desktop = (1280, ColorScheme.Light);

    private readonly List<string> _faults = [];
    private IPage _page = null!;

    [Fact]
    public async Task The_commuters_pages_with_rounds_can_be_used_by_all()
    {
        await Begin();
        var scheme = await city.Node.NewScheme(commuters: 2, ThereAndBack.Rules(lastDay: "2027-03-02"));
        var root = $"/schemes/{scheme.Id}";
        await scheme.App.Put("/commuters/c1/plan", new { tue = new { auction = "in7", urgency = 0.8 } }).Ok();
        await scheme.App.Put("/commuters/c1/trips/2027-03-02", new { auction = "out17", urgency = 1 }).Ok();
        await scheme.Settle("2027-03-01", "am", ("c1", "in7", 9), ("c2", "in7", 4));
        await scheme.Settle("2027-03-01", "pm", ("c1", "late", 9), ("c2", "late", 2));
        var roadworks = new { from = "2027-03-02", to = "2027-03-02", auctions = new[] { "in8" }, reason = "Resurfacing" };
        await scheme.Operator.Post("/closures", roadworks).Ok();
        await _page.SignIn((await scheme.As("commuter", "c1")).Token);
        await Inspect(root, $"{root}/me", $"{root}/me/plan", $"{root}/me/statement");

        await scheme.Operator.Post("/days/2027-03-01/auctions/late/refund", new { reason = "A crash", closeLane = true }).Ok();
        await Inspect($"{root}/me?auction1=in8");
        await scheme.Settle("2027-03-02", "am");
        await scheme.Settle("2027-03-02", "pm");
        await Inspect($"{root}/me?ended");
        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
    }

    [Fact]
    public async Task The_public_pages_and_the_commuters_can_be_used_by_all()
    {
        var (scheme, root) = await Begin();
        await Inspect("/", root, "/sign-in", "/sign-in/link?token=used", "/nowhere");
        await _page.SignIn((await scheme.As("commuter", "c1")).Token);
        await Inspect($"{root}/me/plan", $"{root}/me/statement", $"{root}/me/devices", $"{root}/me");
        await _page.Press("A lot");
        await _page.GetByText("Choose my own amount").ClickAsync();
        await _page.Field("Karma to bid").FillAsync("999");
        await _page.Press("Place bid");
        await _page.Shows("more karma than you have");
        await InspectAs("a refused bid");
        var fresh = await city.Node.NewScheme(commuters: 1, ThereAndBack.Rules());
        await _page.SignIn((await fresh.As("commuter", "c1")).Token);
        await Inspect($"/schemes/{fresh.Id}/me?first");
        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
    }

    [Fact]
    public async Task The_pages_for_invitations_and_messages_can_be_used_by_all()
    {
        var (scheme, root) = await Begin();
        await scheme.Operator.Put("/commuters/c2", new { email = $"{scheme.Id}@example.org" }).Ok();
        await scheme.Operator.Put("/commuters/c3", new { email = "no body@example.org" }).Ok();
        await scheme.Operator.Post("/invitations").Ok();
        await city.Node.AllSent(scheme);
        await _page.SignIn(TestNode.AdminKey);
        await Inspect($"{root}/console/invitations");
        await _page.Press("Make slips to print");
        await InspectAs("slips");

        await Inspect("/sign-in/mail", $"{root}/unsubscribe");
        await Inspect($"{(await MailFolder.Of(city.Node).Await($"{scheme.Id}@example.org")).Unsubscribe}");
        await _page.Press("Stop my messages");
        await _page.Shows("Your messages are stopped");
        await InspectAs("messages stopped");
        await _page.SignIn((await scheme.As("commuter", "c3")).Token);
        await Inspect($"{root}/me/messages");
        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
    }

    [Fact]
    public async Task The_console_can_be_used_by_all()
    {
        var (_, root) = await Begin();
        await _page.SignIn(TestNode.AdminKey);
        await Inspect("/console", "/console/new", "/console/keys", $"{root}/audit");
        string[] pages =
        [
            "", "/history", "/days/2027-03-01", "/days/2027-03-03/close", "/days/2027-03-01/auctions/am7/refund", "/calendar", "/rules", "/activity",
            "/days/2027-03-03", "/commuters", "/enrol", "/commuters/c1/leave", "/commuters/c1",
        ];
        await Inspect([.. pages.Select(page => $"{root}/console{page}")]);
        await _page.Press("Make a sign-in link");
        await InspectAs("a new link");
        await Inspect(await _page.Locator("#secret").InnerTextAsync(), $"{root}/console/commuters/c1/adjust");
        await _page.Field("Karma to add").FillAsync("-2,5");
        await _page.Field("Reason").FillAsync("A dispute");
        await _page.Press("Review");
        await InspectAs("an adjustment to confirm");

        await Inspect($"{root}/console/capacity");
        await _page.Field("Reason").FillAsync("Roadworks");
        await _page.Press("Review");
        await InspectAs("a closure to confirm");

        await _page.GotoAsync($"{root}/console/roster");
        await _page.Attach("Roster file", "id,email\nc9,nowhere");
        await _page.Press("Preview");
        await InspectAs("bad rows");
        await _page.Attach("Roster file", "id\nc9");
        await _page.Press("Preview");
        await InspectAs("a preview");

        await _page.GotoAsync($"{root}/console/passages");
        await _page.Attach("File of passages", "time,plate\n2027-03-02 07:10,AB-1\n2027-03-02 07:20,ZZ-9");
        await _page.Press("Compare");
        await Expect(_page.GetByRole(AriaRole.Row).Last).ToContainTextAsync("ZZ-9");
        await InspectAs("passages");
        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
    }

    [Fact]
    public async Task The_console_of_a_scheme_with_rounds_can_be_used_by_all_to_its_end()
    {
        await Begin();
        var scheme = await city.Node.NewScheme(commuters: 2, Desk.ThereAndBack);
        var console = $"/schemes/{scheme.Id}/console";
        foreach (var (auction, price) in new[] { ("in7", 4), ("out17", 6), ("in7", 5), ("out17", 3) })
        {
            await scheme.Play(("c1", auction, 9), ("c2", auction, price));
        }

        await _page.SignIn(TestNode.AdminKey);
        await Inspect($"{console}/days/2027-03-02/auctions/out17/shut", $"{console}/closures");
        await _page.Field("Last day").FillAsync("2027-03-05");
        await _page.Field("Outbound (Home)").CheckAsync();
        await _page.Field("Reason").FillAsync("Resurfacing");
        await _page.Press("Review");
        await InspectAs("a range to confirm");
        await _page.Press("Close the lanes");
        await InspectAs("a calendar with a closure");
        await _page.Attach("Or an iCalendar file", ConsoleCalendarTests.Holidays);
        await _page.Press("Preview");
        await InspectAs("holidays to confirm");

        await Inspect(console, $"{console}/history", $"{console}/days/2027-03-02?round=pm", $"{console}/rules");
        await _page.Field("Last day").FillAsync("2027-03-03");
        await _page.Press("Save the rules");
        await scheme.Play();
        await scheme.Play();
        await Inspect($"{console}?ended", $"{console}/rules?ended", $"{console}/end", "/console");
        await _page.Shows("ended on Wed 3 Mar 2027");
        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
    }

    [Fact]
    public async Task Webhooks_notifications_and_the_saved_pass_can_be_used_by_all()
    {
        var (scheme, root) = await Begin();
        await _page.Context.GrantPermissionsAsync(["notifications"]);
        await _page.SignIn((await scheme.As("commuter", "c1")).Token);
        await Inspect($"{root}/me/pass");
        await _page.GotoAsync($"{root}/me/messages");
        await Expect(_page.GetByRole(AriaRole.Button, new() { Name = "Turn on notifications" })).ToBeVisibleAsync();
        await InspectAs("notifications to turn on");

        var inbox = city.Receiver.Open(410);
        await scheme.Operator.Post("/webhooks", new { url = inbox.Url }).Ok();
        await scheme.Play();
        await inbox.Await(2);
        await _page.SignIn(scheme.Operator.Token);
        await _page.GotoAsync($"{root}/console/settings");
        await _page.Follow("Webhooks");
        await _page.Field("Address").FillAsync(inbox.Url);
        await _page.Press("Add the webhook");
        await InspectAs("a new webhook");
        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
    }

    [Fact]
    public async Task Joining_and_the_list_of_devices_can_be_used_by_all()
    {
        var (scheme, root) = await Begin();
        var address = $"{scheme.Id}@example.org";
        await Inspect($"{root}/join?closed", $"{root}/join/confirm?token=old");
        await scheme.Operator.Put("/settings", new { joining = "approval", contact = "Traffic desk, 555 0100" }).Ok();
        await Inspect($"{root}/join");
        await _page.Field("Your e-mail address").FillAsync(address);
        await _page.Press("Send me a link");
        await Inspect(_page.Url);
        await Inspect($"{(await MailFolder.Of(city.Node).Await(address)).Link}".Split("&language=")[0]);
        await _page.Field("Your name").FillAsync("Ann Other");
        await _page.Field("Your number plates").FillAsync("CD-2");
        await _page.Press("Ask to join");
        await Inspect(_page.Url);

        city.Issuer.Visitor = ($"citizen-{scheme.Id}", [], null);
        await _page.GotoAsync($"/sign-in/city?next={root}/me");
        _faults.RemoveAll(fault => fault.StartsWith($"Loaded {city.Issuer.Url}/authorize", StringComparison.Ordinal));
        await _page.Shows("does not know your city account");
        await Inspect($"{root}/me?nowhere");
        await _page.SignIn((await scheme.As("commuter", "c1")).Token);
        await Inspect($"{root}/me/devices?linking");
        await _page.SignIn(scheme.Operator.Token);
        await Inspect($"{root}/console/settings", $"{root}/console/join-requests");
        await _page.Press("Approve");
        await _page.Shows("The request is approved");
        Assert.True(_faults.Count == 0, string.Join('\n', _faults));
    }

    private async Task<(TestScheme Scheme, string Root)> Begin()
    {
        _page = await chromium.Open(city.Node.Url);
        _page.PageError += (_, error) => _faults.Add(error);
        _page.Console += (_, message) => _faults.AddRange(message.Text.Contains("Content Security Policy", StringComparison.Ordinal) ? [message.Text] : []);
        _page.Request += (_, request) => _faults.AddRange(request.Url.StartsWith(city.Node.Url, StringComparison.Ordinal) ? [] : [$"Loaded {request.Url}"]);

        await city.Node.NewScheme();
        var scheme = await city.Node.NewScheme(commuters: 4, new { name = "Harbour bridge" });
        await scheme.Operator.Put("/commuters/c1", new { name = new string('W', 40), email = $"{new string('w', 60)}@example.org", plates = new[] { "AB-1" } }).Ok();
        await scheme.Play(("c1", "am7", 5), ("c2", "am7", 20), ("c3", "am7", 10), ("c4", "am8", 1));
        await scheme.Play(("c1", "am7", 30), ("c2", "am7", 20), ("c3", "am7", 12));
        return (scheme, $"/schemes/{scheme.Id}");
    }

    private async Task Inspect(params string[] addresses)
    {
        foreach (var address in addresses)
        {
            var translated = await InspectTranslations(address);
            var status = (await Open(address, Language.English)).Status;
            var untranslated = translated.Intersect(await _page.EvaluateAsync<string[]>(Sentences));
            _faults.AddRange(untranslated.Select(sentence => $"{address} does not translate: {sentence}"));
            var expected = address.EndsWith("nowhere", StringComparison.Ordinal) ? 404 : 200;
            if (status != expected) _faults.Add($"{address} answers {status}");
            await InspectAs(address);
        }
    }

    /// <returns>The sentences of all translations. A page for staff has none.</returns>
    private async Task<List<string>> InspectTranslations(string address)
    {
        List<string> sentences = [];
        foreach (var language in Language.All.Where(language => language != Language.English))
        {
            await Open(address, language);
            if (await _page.Locator("body.console").CountAsync() > 0) break;
            await Expect(_page.Locator("html")).ToHaveAttributeAsync("lang", language.Code);
            await InspectAs($"{address} in {language.Code}", Phone);
            sentences.AddRange(await _page.EvaluateAsync<string[]>(Sentences));
        }

        return sentences;
    }

    private async Task<IResponse> Open(string address, Language language)
    {
        await _page.Context.AddCookiesAsync([new() { Name = "karmalane-language", Value = language.Code, Url = city.Node.Url }]);
        return (await _page.GotoAsync(address))!;
    }

    private Task InspectAs(string name) => InspectAs(name, Phone, Desktop);

    private async Task InspectAs(string name, params (int Width, ColorScheme Colours)[] views)
    {
        await _page.EvaluateAsync($"() => {{ {Axe}\n}}");
        if (await _page.Locator("figure:not(:has(table))").CountAsync() > 0) _faults.Add($"{name} has a plot with no table");
        foreach (var (width, colours) in views)
        {
            await _page.SetViewportSizeAsync(width, 800);
            await _page.EmulateMediaAsync(new() { ColorScheme = colours });
            if (Environment.GetEnvironmentVariable("KARMALANE_SCREENSHOTS") is { } folder)
            {
                var file = $"{width}-{string.Concat(name.Where(char.IsLetterOrDigit).TakeLast(80))}.png";
                await _page.ScreenshotAsync(new() { FullPage = true, Path = Path.Combine(folder, file) });
            }

            await _page.EvaluateAsync("document.querySelectorAll('details').forEach(details => details.open = true)");
            if (await _page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth")) _faults.Add($"{name} scrolls sideways at {width} px");
            var clipped = await _page.EvaluateAsync<string[]>(ClippedChoices);
            _faults.AddRange(clipped.Select(choice => $"{name} at {width} px clips the choice {choice}"));
            _faults.AddRange((await _page.EvaluateAsync<string[]>(Violations)).Select(violation => $"{name} at {width} px: {violation}"));
        }
    }
}
