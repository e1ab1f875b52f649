using System.Text.RegularExpressions;
using KarmaLane.Web.Access;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.Service.Tests.Web.Access;

public class RoleTests : OnSharedNode
{
    private const string Anyone = "anyone";
    private const string Bidders = "commuter app";
    private const string Holders = "commuter app operator admin";
    private const string Staff = "operator admin";
    private const string Roadside = "roadside operator admin";
    private const string Auditors = "auditor operator admin";

    /// <summary>Every route under a scheme, and who may use it. "commuter" is the one whom the route names.</summary>
    private static readonly Dictionary<string, string> Table = new()
    {
        ["GET /"] = Anyone,
        ["PUT /"] = Staff,
        ["GET /supply"] = Anyone,
        ["POST /holidays/import"] = Staff,
        ["POST /archive"] = Staff,
        ["DELETE /archive"] = Staff,
        ["POST /erase"] = Staff,
        ["GET /join-requests"] = Staff,
        ["POST /join-requests/{id}/approve"] = Staff,
        ["POST /join-requests/{id}/decline"] = Staff,
        ["GET /settings"] = Staff,
        ["PUT /settings"] = Staff,
        ["GET /closures"] = Anyone,
        ["POST /closures"] = Staff,
        ["DELETE /closures/{id}"] = Staff,
        ["GET /commuters/{commuter}/trips"] = Bidders,
        ["GET /commuters/{commuter}/trips/{date}"] = Bidders,
        ["PUT /commuters/{commuter}/trips/{date}"] = Bidders,
        ["DELETE /commuters/{commuter}/trips/{date}"] = Bidders,
        ["GET /actions"] = Staff,
        ["GET /events"] = Anyone,
        ["GET /webhooks"] = Staff,
        ["POST /webhooks"] = Staff,
        ["DELETE /webhooks/{id}"] = Staff,
        ["GET /commuters"] = Staff,
        ["POST /commuters/import"] = Staff,
        ["POST /invitations"] = Staff,
        ["GET /commuters/{commuter}"] = Holders,
        ["PUT /commuters/{commuter}"] = Holders,
        ["GET /commuters/{commuter}/recommendation"] = Bidders,
        ["GET /commuters/{commuter}/plan"] = Bidders,
        ["PUT /commuters/{commuter}/plan"] = Bidders,
        ["DELETE /commuters/{commuter}/plan"] = Bidders,
        ["GET /commuters/{commuter}/pauses"] = Bidders,
        ["PUT /commuters/{commuter}/pauses"] = Bidders,
        ["GET /commuters/{commuter}/statement"] = Holders,
        ["GET /commuters/{commuter}/statement.csv"] = Holders,
        ["POST /commuters/{commuter}/adjustments"] = Staff,
        ["GET /days"] = Anyone,
        ["GET /days/{date}"] = Anyone,
        ["GET /days/{date}/bids/{commuter}"] = Bidders,
        ["PUT /days/{date}/bids/{commuter}"] = Bidders,
        ["DELETE /days/{date}/bids/{commuter}"] = Bidders,
        ["POST /days/{date}/bids"] = "app",
        ["POST /days/{date}/close"] = Staff,
        ["GET /days/{date}/results"] = "app operator admin",
        ["GET /days/{date}/results/{commuter}"] = Holders,
        ["GET /days/{date}/results/{commuter}/receipt"] = Holders,
        ["PUT /days/{date}/auctions/{auction}/capacity"] = Staff,
        ["POST /days/{date}/auctions/{auction}/refund"] = Staff,
        ["GET /days/{date}/auctions/{auction}/access"] = Roadside,
        ["GET /days/{date}/auctions/{auction}/permits"] = Roadside,
        ["POST /days/{date}/auctions/{auction}/passages"] = Roadside,
        ["GET /reports/days.csv"] = Anyone,
        ["GET /reports/roster.csv"] = Staff,
        ["GET /audit/key"] = Anyone,
        ["GET /audit/checkpoint"] = Anyone,
        ["GET /audit/entries/{index}"] = Anyone,
        ["GET /audit/consistency"] = Anyone,
        ["GET /audit/inclusion"] = Anyone,
        ["GET /audit/self-check"] = Anyone,
        ["GET /audit/export"] = Auditors,
        ["GET /audit/journal"] = Auditors,
        ["DELETE /commuters/{commuter}"] = Staff,
        ["POST /commuters/{commuter}/erase"] = Staff,
    };

    public static TheoryData<string> Routes => [.. Table.Keys];

    private IEnumerable<RouteEndpoint> Endpoints => Node.Services.GetRequiredService<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>();

    [Fact]
    public void The_table_lists_every_route_and_every_route_declares_who_may_use_it()
    {
        const string Scheme = "/v1/schemes/{scheme}";
        var routes = from endpoint in Endpoints
                     where endpoint.RoutePattern.RawText!.StartsWith(Scheme, StringComparison.Ordinal)
                     select $"{endpoint.Metadata.GetMetadata<HttpMethodMetadata>()!.HttpMethods[0]} /{endpoint.RoutePattern.RawText![Scheme.Length..].Trim('/')}";

        Assert.Equal(Table.Keys.Order(), routes.Order());
        Assert.All(Endpoints, endpoint => Assert.NotNull(endpoint.Metadata.GetMetadata<Permission>()));
    }

    [Theory, MemberData(nameof(Routes))]
    public async Task A_route_admits_its_roles_and_no_others(string route)
    {
        var (scheme, other) = (await Node.NewScheme(commuters: 2), await Node.NewScheme(commuters: 1));
        await scheme.Play(("c1", "am7", 1));
        List<(string Who, string? Token)> callers = [("nobody", null), ("impostor", "kl_not-a-key"), ("another commuter", (await scheme.As("commuter", "c2")).Token)];
        callers.Add(("metrics", (await Node.Admin.Post("/v1/keys", new { role = "metrics" }).Ok())["token"]));
        foreach (var role in (string[])["commuter", "app", "roadside", "auditor", "operator"])
        {
            var commuter = role == "commuter" ? "c1" : null;
            callers.AddRange(($"foreign-{role}", (await other.As(role, commuter)).Token), (role, (await scheme.As(role, commuter)).Token));
        }

        var (method, path) = (route.Split(' ')[0], Regex.Replace(route.Split(' ')[1], "{(.*?)}", Fill));
        foreach (var (who, token) in callers.Append(("admin", TestNode.AdminKey)))
        {
            using var request = new HttpRequestMessage(new(method), scheme.Public.Root + path) { Headers = { Authorization = token is null ? null : new("Bearer", token) } };
            using var response = await Api.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);

            var expected = Table[route] == Anyone || Table[route].Split(' ').Contains(who) ? "admitted" : who is "nobody" or "impostor" ? "401" : "403";
            Assert.Equal($"{who} {expected}", $"{who} {((int)response.StatusCode is 401 or 403 or >= 500 ? (int)response.StatusCode : "admitted")}");
        }

        static string Fill(Match parameter) => parameter.Groups[1].Value switch { "commuter" => "c1", "date" => Monday, "auction" => "am7", _ => "0" };
    }

    [Fact]
    public async Task A_commuter_chooses_their_strategy_but_not_their_plates_or_enrolment()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        var own = await scheme.As("commuter", "c1");

        Assert.Equal("adaptive", (await own.Put("/commuters/c1", new { strategy = "adaptive" }).Ok())["strategy"]);
        await own.Put("/commuters/c1", new { plates = new[] { "FRIEND-1" } }).Refused(403, "forbidden");
        await scheme.App.Put("/commuters/c2", new { }).Refused(403, "forbidden");
    }
}
