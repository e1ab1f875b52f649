using System.Security.Cryptography;
using KarmaLane.Web;
using Microsoft.IdentityModel.Tokens;

namespace KarmaLane.Service.Tests.Web.Access;

/// <summary>A node with the settings that apps rely on: the city's sign-in, an allowed origin and a rate limit.</summary>
public sealed class CityNode(Postgres postgres) : TestNode(postgres)
{
    public LocalIssuer Issuer { get; private set; } = null!;

    public override async ValueTask InitializeAsync()
    {
        Issuer = await LocalIssuer.Start();
        Web = new()
        {
            RateLimit = 100,
            CorsOrigins = ["https://app.example.org"],
            Oidc = new OidcSettings(new Uri(Issuer.Url), "karmalane", OidcSettings.DefaultRolesClaim),
        };
        await base.InitializeAsync();
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await Issuer.DisposeAsync();
    }
}

public class AppSettingsTests(CityNode node) : IClassFixture<CityNode>
{
    [Fact]
    public async Task A_tokens_subject_is_the_commuter_and_its_claim_gives_staff_their_role()
    {
        var (scheme, other) = (await node.NewScheme(commuters: 2), await node.NewScheme(commuters: 1));
        var commuter = scheme.Public with { Token = node.Issuer.Token("c1") };
        var staff = scheme.Public with { Token = node.Issuer.Token("clerk", [$"operator:{scheme.Id}"]) };

        await commuter.Get("/commuters/c1/recommendation?auction=am7&urgency=1").Ok();
        await commuter.Get("/commuters/c2").Refused(403, "forbidden");
        await commuter.Get("/commuters").Refused(403, "forbidden");
        await staff.Get("/commuters").Ok();
        await new Api(node.Url, node.Issuer.Token("clerk", ["operator"]))
            .Post($"/v1/keys?scheme={scheme.Id}", new { role = "commuter", scheme = scheme.Id, commuter = "c1" }).Ok();
        await staff.Get("/commuters/c1/plan").Refused(403, "forbidden");
        await (staff with { Root = other.Public.Root }).Get("/commuters").Refused(403, "forbidden");
    }

    [Fact]
    public async Task Someone_with_several_roles_acts_in_the_widest()
    {
        var scheme = await node.NewScheme();

        await new Api(node.Url, node.Issuer.Token("clerk", ["operator", "admin"])).Put("/v1/schemes/widest", TestNode.Rules()).Ok();
        await (scheme.Public with { Token = node.Issuer.Token("clerk", ["app", "operator"]) }).Put("/commuters/newcomer", new { name = "Zoë" }).Ok();
    }

    [Theory]
    [InlineData("expired"), InlineData("audience"), InlineData("issuer"), InlineData("forged"), InlineData("unsigned")]
    public async Task A_token_that_is_not_sound_is_refused(string fault)
    {
        var scheme = await node.NewScheme(commuters: 1);
        using var forger = RSA.Create(2048);
        var token = node.Issuer.Token("c1", spoil: token =>
        {
            if (fault == "expired") (token.NotBefore, token.Expires) = (DateTime.UtcNow.AddHours(-1), DateTime.UtcNow.AddMinutes(-2));
            if (fault == "audience") token.Audience = "another-service";
            if (fault == "issuer") token.Issuer = "https://elsewhere.example.org";
            if (fault == "forged") token.SigningCredentials = new(new RsaSecurityKey(forger) { KeyId = "1" }, SecurityAlgorithms.RsaSha256);
            if (fault == "unsigned") token.SigningCredentials = null;
        });

        await (scheme.Public with { Token = token }).Get("/commuters/c1").Refused(401, "unauthenticated");
    }

    [Fact]
    public async Task A_key_past_its_rate_is_told_when_to_retry_and_holds_up_no_other()
    {
        var scheme = await node.NewScheme(commuters: 2);
        var (eager, calm) = (await scheme.As("commuter", "c1"), await scheme.As("commuter", "c2"));

        var answers = await Task.WhenAll(Enumerable.Range(0, 100).Select(_ => eager.Get("/commuters/c1")));

        var refused = answers.First(answer => answer.Status != 200);
        Assert.Equal((429, "rate_limited", TimeSpan.FromSeconds(1)), (refused.Status, refused["code"], refused.Headers.RetryAfter?.Delta));
        Assert.True(answers.Count(answer => answer.Status == 200) >= 10);
        await calm.Get("/commuters/c2").Ok();
    }

    [Theory]
    [InlineData("https://app.example.org", true), InlineData("https://other.example.org", false)]
    public async Task Only_a_listed_origin_may_call_from_a_page(string origin, bool allowed)
    {
        var scheme = await node.NewScheme();

        var preflight = await scheme.Public.Send(
            "OPTIONS", "/days/2027-03-01/bids/c1", null, ("Origin", origin), ("Access-Control-Request-Method", "PUT"), ("Access-Control-Request-Headers", "authorization"));
        var refusal = await scheme.App.Send("GET", "/days/never", null, ("Origin", origin));

        Assert.All([preflight, refusal], answer => Assert.Equal(allowed, answer.Headers.Contains("Access-Control-Allow-Origin")));
    }
}
