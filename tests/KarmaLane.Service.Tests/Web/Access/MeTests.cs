namespace KarmaLane.Service.Tests.Web.Access;

public class MeTests(Postgres postgres) : OnSharedNode
{
    [Theory]
    [InlineData("commuter", "c1"), InlineData("app", null), InlineData("operator", null), InlineData("roadside", null)]
    [InlineData("auditor", null), InlineData("admin", null), InlineData("metrics", null)]
    public async Task A_key_learns_whom_it_stands_for_until_it_is_revoked(string role, string? commuter)
    {
        var scheme = await Node.NewScheme(commuters: 1);
        var key = await Node.Admin.Post("/v1/keys", new { role, scheme = scheme.Id, commuter }).Ok();
        var holder = Node.Admin with { Token = key["token"] };

        Assert.Equal((role, role is "admin" or "metrics" ? null : scheme.Id, commuter), await Me(holder, "?scheme=another"));

        await Node.Admin.Delete($"/v1/keys/{key["id"]}").Ok();
        await holder.Get("/v1/me").Refused(401, "unauthenticated");
    }

    [Fact]
    public async Task A_providers_token_learns_its_widest_role_in_the_scheme_that_it_asks_about()
    {
        await using var node = await ProviderNode.Start(postgres, oidc => oidc);
        var (managed, other) = (await node.NewScheme(), await node.NewScheme(commuters: 1));
        var person = node.Admin with { Token = node.Issuer.Token("c1", [$"auditor:{managed.Id}", $"operator:{managed.Id}"]) };

        Assert.Equal(("operator", managed.Id, null), await Me(person));
        Assert.Equal(("operator", managed.Id, null), await Me(person, $"?scheme={managed.Id}"));
        Assert.Equal(("commuter", other.Id, "c1"), await Me(person, $"?scheme={other.Id}"));
        Assert.Equal(("commuter", null, "c1"), await Me(person with { Token = node.Issuer.Token("c1") }));
        await person.Get("/v1/me?scheme=a%00b").Refused(400, "invalid_request", "\"scheme\"");
    }

    private static async Task<(string?, string?, string?)> Me(Api caller, string query = "")
    {
        var me = await caller.Get($"/v1/me{query}").Ok();
        return (me["role"], me["scheme"], me["commuter"]);
    }
}
