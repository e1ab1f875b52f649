using KarmaLane.Browser.Tests.Rig;
using KarmaLane.Web.Access;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class DeviceTests(City city)
{
    private const string Firefox = "Mozilla/5.0 (Android 14; Mobile; rv:128.0) Gecko/128.0 Firefox/128.0";
    private const string EndDevice = "action=\"([^\"]*/devices/[^\"]+)\"(?:(?!</form>)[\\s\\S])*Firefox, Android";
    private const string EndKey = "action=\"([^\"]*/keys/[^\"]+)\"";

    private TestNode Node => city.Node;

    [Theory]
    [InlineData(Firefox, "Firefox, Android")]
    [InlineData("Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) Version/17.5 Safari/604.1", "Safari, iPhone")]
    [InlineData("Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/126.0.0.0 Safari/537.36 Edg/126.0.0.0", "Edge, Windows")]
    [InlineData("Mozilla/5.0 (Linux; Android 10; K) Chrome/126.0.0.0 Mobile Safari/537.36", "Chrome, Android")]
    [InlineData("<script>", null)]
    public void A_device_is_named_by_its_browser_and_system(string userAgent, string? name) =>
        Assert.Equal(name, DeviceName.Of(userAgent));

    [Fact]
    public async Task A_commuter_sees_a_link_that_staff_made_signs_its_device_out_and_still_sees_that_it_was_made()
    {
        var scheme = await Node.NewScheme(commuters: 2);
        var (me, person) = ($"/schemes/{scheme.Id}/me", $"/schemes/{scheme.Id}/console/commuters/c2");
        var (own, staff) = (await city.SignInAtTheCity("c2"), await city.SignIn(scheme.Operator.Token));
        var made = await staff.Post($"{person}/link", ("once", (await staff.Get(person)).Field("once")));
        Assert.Matches("(?s)Keys and unused links.*Sign-in link.*Made by Test operator", (await own.Get($"{me}/devices")).Text);
        var action = (await scheme.Operator.Get("/actions").Ok()).Items.First();
        Assert.Equal("Test operator", $"{action["author"]}");
        Assert.EndsWith("a sign-in link, for account 2", $"{action["description"]}");

        var other = new Visitor(Node.Url) { UserAgent = Firefox };
        await other.Post("/sign-in/link", ("token", (await other.Get(made.Find("id=\"secret\">([^<]+)"))).Field("token")));
        var page = await own.Get($"{me}/devices");
        Assert.Matches(@"Firefox, Android</strong>\s*<small>Signed in with a link. Made by Test operator", page.Text);
        Assert.DoesNotContain("Keys and unused links", page.Text);

        var neighbour = await city.SignIn((await scheme.As("commuter", "c1")).Token);
        await neighbour.Get(me);
        await neighbour.Post(page.Find(EndDevice));
        Assert.Equal(200, (await other.Get(me)).Status);

        await own.Post(page.Find(EndDevice));
        Assert.StartsWith("/sign-in", (await other.Get(me)).Location);
        Assert.Matches("(?s)Made by staff earlier.*Made by Test operator", (await own.Get($"{me}/devices")).Text);
    }

    [Fact]
    public async Task A_commuter_ends_their_own_key_on_every_node_and_nobody_elses()
    {
        var scheme = await Node.NewScheme(commuters: 2);
        var request = new { role = "commuter", scheme = scheme.Id, commuter = "c1", name = "<b>Watch</b>" };
        var token = (await Node.Admin.Post("/v1/keys", request).Ok())["token"];
        var key = new Api($"{city.SecondUrl}/v1/schemes/{scheme.Id}", token);
        var (own, neighbour) = (await city.SignInAtTheCity("c1"), await city.SignInAtTheCity("c2"));
        var page = await own.Get($"/schemes/{scheme.Id}/me/devices");
        Assert.Contains("&lt;b&gt;Watch", page.Html);
        Assert.Matches("(?s)Apps that the scheme allows.*Test app", page.Text);

        Assert.DoesNotContain("Watch", (await neighbour.Get($"/schemes/{scheme.Id}/me/devices")).Text);
        await neighbour.Post(page.Find(EndKey));
        await key.Get("/commuters/c1").Ok();

        await own.Post(page.Find(EndKey));
        await key.Get("/commuters/c1").Refused(401, "unauthenticated");
    }

    [Fact]
    public async Task A_linked_city_account_opens_the_pages_and_the_api_until_it_is_unlinked()
    {
        var (scheme, other) = (await Node.NewScheme(commuters: 2), await Node.NewScheme(commuters: 1));
        var (me, subject) = ($"/schemes/{scheme.Id}/me", $"tenant/{scheme.Id}");
        var (api, laptop) = (scheme.Public with { Token = city.Issuer.Token(subject) }, await city.SignInAtTheCity(subject));
        var phone = await city.SignIn((await scheme.As("commuter", "c1")).Token);
        await phone.Get($"{me}/devices");
        Assert.Contains("city account first", (await phone.Post($"{me}/city-account", ("subject", subject))).Text);
        await api.Get("/commuters/c1").Refused(403, "forbidden");

        await Link(scheme, phone, subject);
        Assert.Contains("Linked a city account to account 1", (await scheme.Operator.Get("/actions").Ok()).Text);
        Assert.Equal(200, (await laptop.Get(me)).Status);
        Assert.Equal(404, (await laptop.Get($"/schemes/{other.Id}/me")).Status);
        await api.Put("/days/2027-03-01/bids/c1", new { auction = "am7", amount = 1 }).Ok();
        await api.Get("/commuters/c2").Refused(403, "forbidden");
        await (other.Public with { Token = api.Token }).Get("/commuters/c1").Refused(403, "forbidden");

        await phone.Get($"{me}/devices");
        await phone.Post($"{me}/city-account/end");
        Assert.Equal((404, 200), ((await laptop.Get(me)).Status, (await phone.Get(me)).Status));
        await api.Get("/commuters/c1").Refused(403, "forbidden");
    }

    [Fact]
    public async Task A_city_account_that_stands_for_one_commuter_cannot_be_linked_to_another()
    {
        var scheme = await Node.NewScheme(commuters: 2);
        var phone = await city.SignIn((await scheme.As("commuter", "c1")).Token, await city.SignInAtTheCity("c2"));
        await phone.Get($"/schemes/{scheme.Id}/me/devices");

        Assert.Contains("someone else", (await phone.Post($"/schemes/{scheme.Id}/me/city-account", ("subject", "c2"))).Text);
    }

    [Fact]
    public async Task Erasure_leaves_no_session_of_a_key_or_of_a_linked_account()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        var phone = await city.SignIn((await scheme.As("commuter", "c1")).Token);
        await Link(scheme, phone, $"erased-{scheme.Id}");
        var hashes = phone.Cookies["karmalane-commuter"].Split('.').Select(token => $"sha256('{token}')");
        var count = $"SELECT count(*) FROM service.sessions WHERE hash IN ({string.Join(", ", hashes)})";
        Assert.Equal(2L, await Node.Sql(count));

        await scheme.Operator.Post("/commuters/c1/erase").Ok();
        Assert.Equal(0L, await Node.Sql(count));
    }

    private async Task Link(TestScheme scheme, Visitor commuter, string subject)
    {
        await city.SignInAtTheCity(subject, commuter);
        var offered = (await commuter.Get($"/schemes/{scheme.Id}/me/devices")).Field("subject");
        Assert.Equal(303, (await commuter.Post($"/schemes/{scheme.Id}/me/city-account", ("subject", offered))).Status);
    }
}
