using System.Buffers.Text;
using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using Microsoft.IdentityModel.Tokens;

namespace KarmaLane.Service.Tests.Web.Access;

/// <summary>Bearer tokens as real providers shape them, and what happens when the provider changes or fails.</summary>
public class ProviderTests(Postgres postgres)
{
    private const string ObjectId = "7d3c1f52-9a41-4be0-8c55-0f6f2a9e1b37";

    [Fact]
    public async Task A_token_like_Entra_IDs_names_the_commuter_by_oid_and_the_record_keeps_it()
    {
        await using var node = await ProviderNode.Start(
            postgres, oidc => oidc with { SubjectClaim = "oid", RolesClaim = "roles" });
        var scheme = await node.NewScheme();
        await scheme.Operator.Put($"/commuters/{ObjectId}", new { }).Ok();
        Api As(string roles) => scheme.Public with
        {
            Token = Shaped(node, $$"""
                { "sub": "pairwise-Zq81", "oid": "{{ObjectId}}", "tid": "a-tenant", "ver": "2.0", "azp": "an-app",
                  "name": "Ann Lee", "scp": "access_as_user", "roles": [{{roles}}] }
                """),
        };

        await As("").Get($"/commuters/{ObjectId}/plan").Ok();
        await As("").Get("/commuters/pairwise-Zq81/plan").Refused(403, "forbidden");
        await As("\"Library Admin\"").Get("/commuters").Refused(403, "forbidden");
        await As($"\"operator:{scheme.Id}\"").Post("/days/2027-03-01/close").Ok();

        Assert.Equal($"Ann Lee ({ObjectId})", await node.Sql("SELECT author FROM service.actions ORDER BY id DESC LIMIT 1"));
        using var export = new ZipArchive(new MemoryStream((await scheme.Admin.Get("/audit/export").Ok()).Bytes));
        using var notes = new StreamReader(export.GetEntry("notes.txt")!.Open());
        Assert.Contains($"Ann Lee ({ObjectId})", notes.ReadToEnd());

        await (scheme.Public with { Token = node.Issuer.Token("c1") }).Get("/commuters/c1").Refused(401, "unauthenticated");
        Assert.Contains(node.Log, line => line.StartsWith("A token has no id in the claim \"oid\"", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("realm_access.roles", 200)]
    [InlineData("resource_access.lanes.example.org.roles", 200)]
    [InlineData("https://example.org/roles", 200)]
    [InlineData("resource_access.account.roles", 403)]
    [InlineData("realm_access", 403)]
    [InlineData("karmalane_roles", 403)]
    public async Task Roles_nested_like_Keycloaks_are_found_by_their_path_or_else_pointed_out(string claim, int status)
    {
        await using var node = await ProviderNode.Start(postgres, oidc => oidc with { RolesClaim = claim });
        var token = Shaped(node, $$"""
            { "sub": "{{ObjectId}}", "typ": "Bearer", "scope": "openid email profile", "preferred_username": "ann",
              "realm_access": { "roles": ["offline_access", "default-roles-city", "admin"] },
              "resource_access": { "account": { "roles": ["view-profile"] }, "lanes.example.org": { "roles": ["admin"] } },
              "https://example.org/roles": ["admin"] }
            """);

        Assert.Equal(status, (await new Api(node.Url, token).Get("/v1/keys")).Status);
        Assert.Equal(status == 403, node.Log.Any(line => line.Contains("\"realm_access.roles\"", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_wrong_issuer_or_audience_is_logged_once_and_names_nobody()
    {
        await using var node = await ProviderNode.Start(postgres);
        Action<SecurityTokenDescriptor>[] faults =
            [token => token.Issuer = "https://sts.example.org/\nv1", token => token.Audience = "api://lanes"];

        foreach (var fault in faults.Concat(faults))
        {
            await new Api(node.Url, node.Issuer.Token(ObjectId, spoil: fault)).Get("/v1/keys").Refused(401, "unauthenticated");
        }

        var expected = $"this node expects issuer \"{node.Issuer.Url}\" and audience \"karmalane\"";
        Assert.Collection(
            node.Log.Where(line => line.EndsWith(expected, StringComparison.Ordinal)),
            line => Assert.Contains("It has issuer \"https://sts.example.org/\\nv1\"", line),
            line => Assert.Contains("audience \"api://lanes\"", line));
        Assert.DoesNotContain(node.Log, line => line.Contains(ObjectId, StringComparison.Ordinal));
    }

    [Fact]
    public async Task While_the_provider_is_down_only_a_token_that_needs_it_is_unavailable()
    {
        await using var node = await ProviderNode.Start(postgres);
        var known = new Api(node.Url, node.Issuer.Token("clerk", ["admin"]));
        node.Issuer.IsDown = true;
        await known.Get("/v1/keys").Refused(503, "unavailable");
        Assert.Contains(node.Log, line => line.EndsWith("configuration: It answered BadGateway.", StringComparison.Ordinal));

        node.Issuer.IsDown = false;
        await known.Until("/v1/keys", reply => reply.Status == 200);

        node.Issuer.RotateKey();
        node.Issuer.IsDown = true;
        await new Api(node.Url, node.Issuer.Token("clerk", ["admin"])).Get("/v1/keys").Refused(503, "unavailable");
        await known.Get("/v1/keys").Ok();
        await node.Admin.Get("/v1/keys").Ok();
    }

    [Fact]
    public async Task A_key_never_calls_the_provider_and_the_first_token_after_each_rotation_works()
    {
        await using var node = await ProviderNode.Start(postgres, oidc => oidc with { ClientId = null });
        await node.Admin.Get("/v1/keys").Ok();
        Assert.Equal(0, node.Issuer.KeyFetches);

        var withdrawn = node.Issuer.Token("clerk", ["admin"]);
        for (var rotation = 0; rotation < 3; rotation++)
        {
            await new Api(node.Url, node.Issuer.Token("clerk", ["admin"])).Get("/v1/keys").Ok();
            node.Issuer.RotateKey();
        }

        var (before, watch) = (node.Issuer.KeyFetches, Stopwatch.StartNew());
        for (var call = 0; call < 30; call++) await new Api(node.Url, withdrawn).Get("/v1/keys").Refused(401, "unauthenticated");
        Assert.InRange(node.Issuer.KeyFetches - before, 1, 2 + watch.Elapsed.TotalSeconds);
    }

    [Fact]
    public async Task A_malformed_token_is_unauthenticated()
    {
        await using var node = await ProviderNode.Start(postgres);
        string[] parts =
            ["", "[]", "{}", "{", """{"alg":"RS256","kid":7}""", """{"iss":{},"aud":[1,{}],"exp":"x"}""", """{"aud":7}"""];
        var encoded = Array.ConvertAll(parts, part => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(part))).Append("*");

        foreach (var token in encoded.SelectMany(_ => encoded, (header, payload) => $"{header}.{payload}.AAAA"))
        {
            await new Api(node.Url, token).Get("/v1/keys").Refused(401, "unauthenticated");
        }
    }

    private static string Shaped(ProviderNode node, string claims) =>
        node.Issuer.Token("", spoil: token => token.Claims = JsonSerializer.Deserialize<Dictionary<string, object>>(claims));
}
