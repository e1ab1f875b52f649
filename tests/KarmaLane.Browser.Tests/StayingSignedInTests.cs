using KarmaLane.Browser.Tests.Rig;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class StayingSignedInTests(City city)
{
    private const string CommuterCookie = "karmalane-commuter";

    private TestNode Node => city.Node;

    [Fact]
    public async Task Use_extends_a_commuters_session_and_its_cookie_with_one_write_an_hour()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        var phone = await city.SignIn((await scheme.As("commuter", "c1")).Token);
        var own = $"hash = sha256('{phone.Cookies[CommuterCookie]}')";
        await Age(own, "29 days");

        var renewed = Assert.Single(SessionCookies(await phone.Get(Me(scheme))));
        Assert.Contains("max-age=2592000", renewed);
        Assert.Equal(true, await Node.Sql($"SELECT expires_at > now() + interval '719 hours' FROM service.sessions WHERE {own}"));

        var version = await Node.Sql($"SELECT xmin::text FROM service.sessions WHERE {own}");
        Assert.Empty(SessionCookies(await phone.Get(Me(scheme))));
        Assert.Equal(version, await Node.Sql($"SELECT xmin::text FROM service.sessions WHERE {own}"));
    }

    [Fact]
    public async Task Use_does_not_extend_a_session_with_a_staff_role_even_on_a_commuters_page()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        city.Issuer.Visitor = ("c1", [$"operator:{scheme.Id}"], null);
        var clerk = new Visitor(Node.Url);
        await clerk.Get(await clerk.Authorize());
        var own = $"hash = sha256('{clerk.Cookies[CommuterCookie]}')";
        await Age(own, "11 hours");

        Assert.Equal(200, (await clerk.Get(Me(scheme))).Status);
        Assert.Equal(true, await Node.Sql($"SELECT expires_at < now() + interval '2 hours' FROM service.sessions WHERE {own}"));
    }

    [Fact]
    public async Task One_browser_is_signed_in_to_several_schemes_and_signs_out_of_each()
    {
        var (first, second) = (await Node.NewScheme(commuters: 1), await Node.NewScheme(commuters: 1));
        var phone = await city.SignIn((await first.As("commuter", "c1")).Token);
        Assert.StartsWith("/sign-in", (await phone.Get(Me(second))).Location);
        await phone.Get(Me(first));
        var openForm = phone.Token;

        await city.SignIn((await second.As("commuter", "c1")).Token, phone);
        await city.SignInAtTheCity("on-neither-roster", phone);
        Assert.Equal((200, 200), ((await phone.Get(Me(first))).Status, (await phone.Get(Me(second))).Status));

        phone.Token = openForm;
        Assert.Equal(303, (await phone.Post($"{Me(first)}/sign-out")).Status);
        Assert.Equal((404, 200), ((await phone.Get(Me(first))).Status, (await phone.Get(Me(second))).Status));
    }

    [Fact]
    public async Task The_next_person_in_a_browser_takes_over_and_signing_out_uncovers_nobody()
    {
        var scheme = await Node.NewScheme(commuters: 3);
        var shared = await city.SignIn((await scheme.As("commuter", "c1")).Token);
        var firstPerson = new Visitor(Node.Url) { Cookies = { [CommuterCookie] = shared.Cookies[CommuterCookie] } };
        await city.SignIn((await scheme.As("commuter", "c2")).Token, shared);
        Assert.StartsWith("/sign-in", (await firstPerson.Get(Me(scheme))).Location);

        await city.SignInAtTheCity("c3", shared);
        await shared.Get(Me(scheme));
        await shared.Post($"{Me(scheme)}/sign-out");
        Assert.DoesNotContain(CommuterCookie, shared.Cookies.Keys);
    }

    [Fact]
    public async Task A_first_sign_in_is_noted_whether_by_key_city_account_or_a_session_of_release_1()
    {
        var scheme = await Node.NewScheme(commuters: 4);
        await city.SignIn((await scheme.As("commuter", "c1")).Token);
        await city.SignInAtTheCity("c2");
        var key = await Node.Admin.Post("/v1/keys", new { role = "commuter", scheme = scheme.Id, commuter = "c3" }).Ok();
        await Node.Sql($"""
            INSERT INTO service.sessions (hash, key_id, roles, is_link, expires_at)
            VALUES (sha256('old-{scheme.Id}'), '{key["id"]}', ARRAY[]::text[], false, now() + interval '1 hour')
            """);
        var old = new Visitor(Node.Url) { Cookies = { [CommuterCookie] = $"old-{scheme.Id}" } };
        Assert.Equal(200, (await old.Get(Me(scheme))).Status);

        Assert.Equal("1 2 3", await Node.Sql($"""
            SELECT string_agg(account::text, ' ' ORDER BY account) FROM service.profiles
            WHERE scheme_id = {scheme.NumberInSql} AND signed_in_at IS NOT NULL
            """));
    }

    private static string Me(TestScheme scheme) => $"/schemes/{scheme.Id}/me";

    private static IEnumerable<string> SessionCookies(Seen page) =>
        (page.Headers.TryGetValues("Set-Cookie", out var lines) ? lines : [])
        .Where(line => line.StartsWith(CommuterCookie, StringComparison.Ordinal));

    private Task<object?> Age(string which, string by) => Node.Sql($"""
        UPDATE service.sessions SET expires_at = expires_at - interval '{by}', seen_at = seen_at - interval '{by}' WHERE {which}
        """);
}
