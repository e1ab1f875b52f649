using KarmaLane.Browser.Tests.Rig;
using KarmaLane.Web.Access;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class RoleTests(City city)
{
    [Fact]
    public async Task Every_page_and_form_admits_its_roles_and_no_others()
    {
        var (scheme, other) = (await city.Node.NewScheme(commuters: 1), await city.Node.NewScheme(commuters: 1));
        await scheme.Play(("c1", "am7", 1));
        var visitors = new Dictionary<string, Visitor> { ["nobody"] = new(city.Node.Url), ["admin"] = await city.SignIn(TestNode.AdminKey) };
        foreach (var role in (string[])["commuter", "auditor", "operator"])
        {
            var commuter = role == "commuter" ? "c1" : null;
            visitors[role] = await city.SignIn((await scheme.As(role, commuter)).Token);
            visitors[$"foreign {role}"] = await city.SignIn((await other.As(role, commuter)).Token);
        }

        var routes = city.Node.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>()
            .Where(route => route.Metadata.GetMetadata<Audience>() is not null && Admitted(route.RoutePattern.RawText!) is not null).ToList();
        Assert.InRange(routes.Count, 50, 100);
        foreach (var route in routes)
        {
            var address = route.RoutePattern.RawText!.Replace("{scheme}", scheme.Id).Replace("{commuter}", "c1").Replace("{date}", "2027-03-01")
                .Replace("{auction}", "am7").Replace("{key:guid}", $"{Guid.Empty}").Replace("{id:guid}", $"{Guid.Empty}");
            var isForm = route.Metadata.GetMetadata<HttpMethodMetadata>()!.HttpMethods[0] == "POST";
            List<string> admitted = [];
            foreach (var (who, visitor) in visitors)
            {
                // With no token, a form that is let in goes no further than a 400.
                visitor.Token = "";
                var seen = await (isForm ? visitor.Post(address) : visitor.Get(address));
                Assert.True(seen.Status is 303 or 403 || (isForm ? seen.Status == 400 : seen.Status is 200 or 409), $"{address}: {seen.Status}");
                if (seen.Status is not (303 or 403)) admitted.Add(who);
            }

            Assert.Equal($"{address}: {Admitted(route.RoutePattern.RawText!)}", $"{address}: {string.Join(", ", admitted)}");
        }
    }

    [Fact]
    public async Task The_console_counts_bidders_and_shows_no_open_bid_or_urgency()
    {
        var scheme = await city.Node.NewScheme(commuters: 5);
        await scheme.App.Put("/days/2027-03-01/bids/c1", new { auction = "am7", amount = 73.19 }).Ok();
        foreach (var id in (string[])["c1", "c2", "c3", "c4"]) await scheme.App.Put($"/commuters/{id}/plan", new { mon = new { auction = "am8", urgency = 0.6173 } }).Ok();
        await scheme.App.Delete("/days/2027-03-01/bids/c3").Ok();
        await scheme.App.Put("/commuters/c4/pauses", new { items = new[] { new { from = "2027-03-01", to = "2027-03-01" } } }).Ok();
        var staff = await city.SignIn(scheme.Operator.Token);

        // c1's bid stands in for their plan, c3 has withdrawn and c4 is away.
        Assert.Equal("2", (await staff.Get($"/schemes/{scheme.Id}/console")).Find(@"<dt>Bidders</dt>\s*<dd><strong>(\d+)"));
        foreach (var page in (string[])["", "/history", "/days/2027-03-01", "/commuters", "/commuters/c1", "/commuters/c2", "/activity", "/roster.csv"])
        {
            Assert.DoesNotMatch(@"73\.19|0\.6173", (await staff.Get($"/schemes/{scheme.Id}/console{page}")).Html);
        }
    }

    [Theory]
    [InlineData("app")]
    [InlineData("roadside")]
    public async Task A_programs_key_starts_no_session(string role)
    {
        var visitor = new Visitor(city.Node.Url);
        await visitor.Get("/sign-in");
        Assert.Contains("opens no pages", (await visitor.Post("/sign-in", ("key", (await (await city.Node.NewScheme()).As(role)).Token!))).Text);
    }

    /// <returns>Null for a route that is open to all.</returns>
    private static string? Admitted(string route) => route.Trim('/').Split('/') switch
    {
        [.., "sign-out"] => null,
        ["schemes", _, "join" or "unsubscribe", ..] => null,
        ["console", _, ..] => "admin",
        ["schemes", _, "me", ..] => "commuter",
        ["schemes", _, "audit", ..] => "admin, auditor, operator",
        ["schemes", _, _, ..] => "admin, operator",
        _ => null,
    };
}
