using System.Security.Cryptography;
using KarmaLane.Browser.Tests.Rig;
using Microsoft.IdentityModel.Tokens;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class SessionTests(City city)
{
    private TestNode Node => city.Node;

    [Fact]
    public async Task A_session_and_its_forms_work_on_every_node_until_its_key_is_revoked()
    {
        var scheme = await Node.NewScheme();
        var key = await Node.Admin.Post("/v1/keys", new { role = "operator", scheme = scheme.Id }).Ok();
        var (staff, console) = (await city.SignIn(key["token"]), $"/schemes/{scheme.Id}/console");
        await staff.Get($"{console}/roster");
        var confirm = (await staff.Upload($"{console}/roster", "id\nc1\nc2")).Find("action=\"([^\"]*/roster/[^\"]+)\"");
        Assert.Empty(await scheme.Balances());

        staff.Site = city.SecondUrl;
        Assert.Equal($"{console}/commuters", (await staff.Post(confirm, ("step", "confirm"))).Location);
        Assert.Contains("used already", (await staff.Post(confirm, ("step", "confirm"))).Text);
        Assert.Equal([100, 100], await scheme.Balances());

        await Node.Admin.Delete($"/v1/keys/{key["id"]}").Ok();
        Assert.StartsWith("/sign-in", (await staff.Get(console)).Location);
    }

    [Fact]
    public async Task A_link_survives_previews_and_signs_in_once()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        var (staff, person) = (await city.SignIn(scheme.Operator.Token), $"/schemes/{scheme.Id}/console/commuters/c1");
        var once = ("once", (await staff.Get(person)).Field("once"));
        var link = (await staff.Post($"{person}/link", once)).Find("id=\"secret\">([^<]+)");
        Assert.Contains("made already", (await staff.Post($"{person}/link", once)).Text);

        Visitor[] phones = [new(Node.Url), new(Node.Url), new(city.SecondUrl)];
        var token = "";
        foreach (var phone in phones) token = (await phone.Get(link)).Field("token");
        var impatient = new Visitor(Node.Url) { Cookies = { ["karmalane-commuter"] = token } };
        Assert.StartsWith("/sign-in", (await impatient.Get($"/schemes/{scheme.Id}/me")).Location);
        var answers = await Task.WhenAll(phones.Select(phone => phone.Post("/sign-in/link", ("token", token))));
        Assert.Equal([303, 410, 410], answers.Select(answer => answer.Status).Order());
    }

    [Theory]
    [InlineData("sign-out")]
    [InlineData("expiry")]
    [InlineData("erasure")]
    public async Task A_commuters_session_ends_with(string cause)
    {
        var scheme = await Node.NewScheme(commuters: 1);
        var (phone, me) = (await city.SignIn((await scheme.As("commuter", "c1")).Token), $"/schemes/{scheme.Id}/me");
        Assert.Equal(200, (await phone.Get(me)).Status);
        var copy = new Visitor(city.SecondUrl) { Cookies = { ["karmalane-commuter"] = phone.Cookies["karmalane-commuter"] } };
        await (cause switch
        {
            "sign-out" => phone.Post($"{me}/sign-out"),
            "expiry" => Node.Sql($"UPDATE service.sessions SET expires_at = expires_at - interval '721 hours' WHERE key_id IN (SELECT id FROM service.keys WHERE scheme = '{scheme.Id}')"),
            _ => (Task)scheme.Operator.Post("/commuters/c1/erase").Ok(),
        });
        Assert.StartsWith("/sign-in", (await copy.Get(me)).Location);
    }

    [Fact]
    public async Task A_form_needs_the_token_of_its_own_session()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        var console = $"/schemes/{scheme.Id}/console";
        var (staff, other) = (await city.SignIn(scheme.Operator.Token), await city.SignIn(scheme.Operator.Token));
        await other.Get(console);
        foreach (var token in new[] { staff.Token, other.Token, "" })
        {
            staff.Token = token;
            Assert.Equal(400, (await staff.Post($"{console}/days/2027-03-01/close")).Status);
        }

        Assert.Equal("2027-03-01", await scheme.OpenDay());
        Assert.Equal(400, (await new Visitor(Node.Url).Post("/sign-in", ("key", TestNode.AdminKey))).Status);
    }

    [Fact]
    public async Task The_api_takes_no_cookie_and_the_dashboard_takes_an_admins()
    {
        var admin = await city.SignIn(TestNode.AdminKey);
        Assert.Equal(401, (await admin.Get("/v1/keys")).Status);

        var staff = await city.SignIn((await Node.NewScheme()).Operator.Token);
        admin.Site = staff.Site = city.SecondUrl;
        Assert.Equal((200, 403), ((await admin.Get("/dashboard/")).Status, (await staff.Get("/dashboard/")).Status));
    }

    [Fact]
    public async Task Behind_a_proxy_the_cookie_is_secure_and_the_database_does_not_hold_it()
    {
        var visitor = new Visitor(Node.Url) { Host = "lanes.example.org" };
        await visitor.Get("/sign-in");
        var cookie = (await visitor.Post("/sign-in", ("key", TestNode.AdminKey))).Headers.GetValues("Set-Cookie").Single();
        Assert.Matches("^__Host-karmalane-staff=[^;]+; max-age=43200; path=/; secure; samesite=lax; httponly$", cookie);
        Assert.Equal(1L, await Node.Sql($"SELECT count(*) FROM service.sessions WHERE hash = sha256('{visitor.Cookies["__Host-karmalane-staff"]}')"));
    }

    [Fact]
    public async Task Behind_a_proxy_the_frameworks_cookies_are_secure_too_and_one_without_the_prefix_is_ignored()
    {
        city.Issuer.Visitor = ("clerk", ["admin"], null);
        var visitor = new Visitor(Node.Url) { Host = "lanes.example.org" };
        var (form, begun) = (await visitor.Get("/sign-in"), await visitor.Get("/sign-in/city"));
        string[] cookies = [.. form.Headers.GetValues("Set-Cookie"), .. begun.Headers.GetValues("Set-Cookie")];
        Assert.Equal(3, cookies.Length);
        Assert.All(cookies, cookie => Assert.Matches("^__Host-karmalane-.*; path=/; secure; samesite=lax; httponly$", cookie));
        Assert.Contains($"redirect_uri={Uri.EscapeDataString("https://lanes.example.org/sign-in/callback")}&", begun.Location);

        Assert.Equal("/console", (await visitor.Get(await visitor.Authorize())).Location);
        Assert.DoesNotContain(visitor.Cookies.Keys, name => name.Contains("city", StringComparison.Ordinal));
        Assert.Equal(200, (await visitor.Get("/console/keys")).Status);

        visitor.Cookies.Remove("__Host-karmalane-staff", out var session);
        visitor.Cookies["karmalane-staff"] = session!;
        Assert.StartsWith("/sign-in", (await visitor.Get("/console/keys")).Location);
    }

    [Theory]
    [InlineData(null, "karmalane-staff")]
    [InlineData("lanes.example.org", "__Host-karmalane-staff")]
    public async Task A_session_and_a_link_as_release_1_stored_them_still_work(string? host, string cookie)
    {
        var scheme = await Node.NewScheme();
        var key = await Node.Admin.Post("/v1/keys", new { role = "operator", scheme = scheme.Id }).Ok();
        var (session, link) = ($"session-{scheme.Id}", $"link-{scheme.Id}");
        await Node.Sql($"""
            INSERT INTO service.sessions (hash, key_id, roles, is_link, expires_at) VALUES
            (sha256('{session}'), '{key["id"]}', ARRAY[]::text[], false, now() + interval '1 hour'),
            (sha256('{link}'), '{key["id"]}', ARRAY[]::text[], true, now() + interval '1 hour')
            """);

        var staff = new Visitor(Node.Url) { Host = host, Cookies = { [cookie] = session } };
        await staff.Get($"/schemes/{scheme.Id}/console");
        await staff.Post($"/schemes/{scheme.Id}/console/days/2027-03-01/close");
        Assert.Equal("2027-03-02", await scheme.OpenDay());

        var invited = new Visitor(Node.Url) { Host = host };
        await invited.Get($"/sign-in/link?token={link}");
        Assert.Equal("/console", (await invited.Post("/sign-in/link", ("token", link))).Location);
    }

    [Fact]
    public async Task A_form_is_tied_to_its_session_and_not_only_to_its_browser()
    {
        var scheme = await Node.NewScheme();
        var (staff, other) = (await city.SignIn(scheme.Operator.Token), await city.SignIn(scheme.Operator.Token));
        await staff.Get($"/schemes/{scheme.Id}/console");
        staff.Cookies["karmalane-staff"] = other.Cookies["karmalane-staff"];

        Assert.Equal(400, (await staff.Post($"/schemes/{scheme.Id}/console/days/2027-03-01/close")).Status);
    }

    [Theory]
    [InlineData("/console/keys", "/console/keys")]
    [InlineData("//example.org", "/console")]
    [InlineData("/\\example.org", "/console")]
    [InlineData("/\t/example.org", "/console")]
    [InlineData("https://example.org", "/console")]
    public async Task Signing_in_leads_only_to_this_site(string next, string expected)
    {
        var visitor = new Visitor(Node.Url);
        await visitor.Get("/sign-in");
        Assert.Equal(expected, (await visitor.Post("/sign-in", ("key", TestNode.AdminKey), ("next", next))).Location);
    }

    [Fact]
    public async Task The_citys_sign_in_may_end_on_another_node_and_gives_staff_their_roles_until_erasure()
    {
        var (scheme, other) = (await Node.NewScheme(commuters: 1), await Node.NewScheme());
        city.Issuer.Visitor = ("c1", [$"operator:{scheme.Id}"], null);
        var visitor = new Visitor(Node.Url) { Host = "localhost" };
        var callback = await visitor.Authorize();
        visitor.Site = city.SecondUrl;
        Assert.Equal("/console", (await visitor.Get(callback)).Location);
        Assert.Equal($"/schemes/{scheme.Id}/console", (await visitor.Get("/console")).Location);
        Assert.Equal((200, 403), ((await visitor.Get($"/schemes/{scheme.Id}/me")).Status, (await visitor.Get($"/schemes/{other.Id}/console")).Status));

        await scheme.Operator.Post("/commuters/c1/erase").Ok();
        Assert.StartsWith("/sign-in", (await visitor.Get($"/schemes/{scheme.Id}/me")).Location);
    }

    [Theory]
    [InlineData("nonce")]
    [InlineData("audience")]
    [InlineData("issuer")]
    [InlineData("signature")]
    [InlineData("algorithm")]
    [InlineData("party")]
    [InlineData("subject")]
    [InlineData("browser")]
    [InlineData("expiry")]
    [InlineData("state")]
    public async Task The_citys_sign_in_is_refused_with_a_wrong(string part)
    {
        using var stranger = RSA.Create(2048);
        city.Issuer.Visitor = ("c1", ["admin"], Spoil);
        var visitor = new Visitor(Node.Url);
        var callback = await visitor.Authorize();
        if (part == "browser") visitor.Cookies.Clear();
        Assert.Equal(403, (await visitor.Get(part == "state" ? callback.Replace("state=", "state=x") : callback)).Status);
        Assert.DoesNotContain("karmalane-staff", visitor.Cookies.Keys);

        void Spoil(SecurityTokenDescriptor token)
        {
            if (part == "algorithm") token.SigningCredentials = null;
            if (part == "party") token.Claims["azp"] = "another";
            if (part == "subject") token.Claims["sub"] = "c1\nc2";
            if (part == "nonce") token.Claims["nonce"] = "another";
            if (part == "audience") token.Audience = "another";
            if (part == "issuer") token.Issuer = "https://example.org";
            if (part == "signature") token.SigningCredentials = new(new RsaSecurityKey(stranger) { KeyId = "1" }, SecurityAlgorithms.RsaSha256);
            if (part == "expiry") (token.NotBefore, token.Expires) = (DateTime.UtcNow.AddHours(-2), DateTime.UtcNow.AddHours(-1));
        }
    }
}
