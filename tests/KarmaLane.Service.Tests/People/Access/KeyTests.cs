namespace KarmaLane.Service.Tests.People.Access;

public class KeyTests : OnSharedNode
{
    [Fact]
    public async Task A_key_is_stored_only_as_a_hash_and_stops_working_once_revoked()
    {
        var scheme = await Node.NewScheme();
        var key = await Node.Admin.Post("/v1/keys", new { role = "operator", scheme = scheme.Id }).Ok();
        var holder = scheme.Public with { Token = key["token"] };
        await holder.Get("/commuters").Ok();

        await Node.Admin.Delete($"/v1/keys/{key["id"]}").Ok();

        await holder.Get("/commuters").Refused(401, "unauthenticated");
        Assert.Equal(true, await Node.Sql(
            $"SELECT hash = sha256('{key["token"]}') AND strpos(keys::text, '{key["token"]}') = 0 FROM service.keys WHERE id = '{key["id"]}'"));
    }

    [Fact]
    public async Task An_operator_manages_only_the_keys_of_their_own_commuters()
    {
        var (scheme, other) = (await Node.NewScheme(commuters: 1), await Node.NewScheme(commuters: 1));
        var (staff, foreign) = (scheme.Operator with { Root = Node.Url }, await Node.Admin.Post("/v1/keys", new { role = "commuter", scheme = other.Id, commuter = "c1" }).Ok());

        var own = await staff.Post("/v1/keys", new { role = "commuter", scheme = scheme.Id, commuter = "c1" }).Ok();

        Assert.Equal(own["id"], $"{Assert.Single((await staff.Get("/v1/keys?commuter=c1").Ok()).Items)["id"]}");
        await staff.Delete($"/v1/keys/{own["id"]}").Ok();
        await staff.Post("/v1/keys", new { role = "app", scheme = scheme.Id }).Refused(403, "forbidden");
        await staff.Post("/v1/keys", new { role = "admin" }).Refused(403, "forbidden");
        await staff.Post("/v1/keys", new { role = "commuter", scheme = other.Id, commuter = "c1" }).Refused(403, "forbidden");
        await staff.Delete($"/v1/keys/{foreign["id"]}").Refused(403, "forbidden");
        await staff.Put("/v1/schemes/a-new-one", TestNode.Rules()).Refused(403, "forbidden");
    }

    [Theory]
    [InlineData("commuter"), InlineData("app"), InlineData("roadside"), InlineData("auditor")]
    public async Task No_other_role_manages_keys(string role)
    {
        var scheme = await Node.NewScheme(commuters: 1);
        var caller = await scheme.As(role, role == "commuter" ? "c1" : null) with { Root = Node.Url };

        await caller.Post("/v1/keys", new { role = "commuter", scheme = scheme.Id, commuter = "c1" }).Refused(403, "forbidden");
        await caller.Get("/v1/keys?commuter=c1").Refused(403, "forbidden");
        await caller.Delete($"/v1/keys/{Guid.NewGuid()}").Refused(403, "forbidden");
    }

    [Theory]
    [InlineData("""{"role":"king"}""", "role")]
    [InlineData("""{"role":"app"}""", "scheme")]
    [InlineData("""{"role":"app","scheme":"nowhere"}""", "scheme")]
    public async Task A_bad_request_for_a_key_names_its_field(string body, string named) =>
        await Node.Admin.Post("/v1/keys", body).Refused(400, "invalid_request", named);

    [Fact]
    public async Task A_key_that_stands_above_schemes_says_so_whichever_was_asked_for()
    {
        var key = await Node.Admin.Post("/v1/keys", new { role = "metrics", scheme = (await Node.NewScheme()).Id }).Ok();

        Assert.Null(key["scheme"]);
        await (Node.Admin with { Token = key["token"] }).Get("/metrics").Ok();
    }
}
