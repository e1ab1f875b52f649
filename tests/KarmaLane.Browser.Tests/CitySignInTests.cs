using KarmaLane.Browser.Tests.Rig;

namespace KarmaLane.Browser.Tests;

/// <summary>The code flow against a provider that changes or fails.</summary>
public sealed class CitySignInTests(Postgres postgres)
{
    [Theory]
    [InlineData("client_secret_basic")]
    [InlineData("client_secret_post")]
    public async Task The_first_sign_in_after_a_key_rotation_works_with_the_secret_sent_by(string method)
    {
        await using var node = await ProviderNode.Start(postgres);
        node.Issuer.AuthMethods = [method];
        node.Issuer.Visitor = ("clerk", ["admin"], null);

        for (var rotation = 0; rotation < 2; rotation++)
        {
            var visitor = new Visitor(node.Url);
            var callback = await visitor.Authorize();
            node.Issuer.RotateKey();
            Assert.Equal("/console", (await visitor.Get(callback)).Location);
        }
    }

    [Fact]
    public async Task A_provider_that_is_down_is_unavailable_at_either_end_of_a_sign_in()
    {
        await using var node = await ProviderNode.Start(postgres);
        var visitor = new Visitor(node.Url);
        node.Issuer.IsDown = true;
        Assert.Equal(503, (await visitor.Get("/sign-in/city")).Status);

        node.Issuer.IsDown = false;
        await new Api(node.Url, null).Until("/sign-in/city", reply => reply.Status != 503);
        var callback = await visitor.Authorize();
        node.Issuer.IsDown = true;
        var page = await visitor.Get(callback);

        Assert.Equal(503, page.Status);
        Assert.Contains("<p>The city's sign-in cannot be reached just now.</p>", page.Text);
    }

    [Fact]
    public async Task A_wrong_secret_is_logged_and_a_cancelled_sign_in_is_not()
    {
        await using var node = await ProviderNode.Start(postgres, oidc => oidc with { ClientSecret = "mistyped" });
        var visitor = new Visitor(node.Url);

        var cancelled = (await visitor.Authorize()).Replace("?code=", "?error=access_denied&unused=");
        Assert.Contains("cancelled or refused", (await visitor.Get(cancelled)).Text);
        Assert.Equal(403, (await visitor.Get(await visitor.Authorize())).Status);
        Assert.Equal(405, (await visitor.Post("/sign-in/callback")).Status);

        var logged = Assert.Single(node.Log, line => line.Contains("sign-in", StringComparison.Ordinal));
        Assert.Contains("\"invalid_client\"", logged);
    }
}
