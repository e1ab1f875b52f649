using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace KarmaLane.Service.Tests.Web.Reference;

/// <summary>Holds the document's schemas to what the service takes and answers.</summary>
public class SchemaTests : OnSharedNode
{
    /// <summary>Each route takes from it what it needs.</summary>
    private const string AnyQuery = "?auction=am7&urgency=0.5&plate=AB1&index=0&size=1&from=1&to=2";

    [Theory]
    [InlineData("{}", false)]
    [InlineData(TestNode.ThereAndBack, false)]
    [InlineData("""{ "lastDay": "2027-03-01" }""", true)]
    public async Task Every_answer_is_as_its_schema_says(string rules, bool ends)
    {
        var (document, scheme) = (await ApiDocument.Of(Node), await Node.NewScheme(commuters: 2, rules));
        await scheme.App.Put("/commuters/c1/plan", new { tue = new { auction = "am7", urgency = 0.5 } }).Ok();
        await scheme.App.Put($"/commuters/c1/trips/{Monday}", new { skip = true }).Ok();
        await scheme.Play(("c1", "am7", 1), ("c2", "am8", 0));
        if (!ends) await scheme.Operator.Post("/closures", new { from = Tuesday, to = Tuesday, reason = "Works" }).Ok();
        List<string> answered = [];

        foreach (var operation in document.Operations.Where(each => each is { Method: "GET", Answer: not null }))
        {
            var path = Regex.Replace(operation.Path, "{(.*?)}", Fill) + AnyQuery;
            var reply = await Node.Admin.Get(path);
            if (reply.Status == 403) reply = await (scheme.App with { Root = Node.Url }).Get(path);
            if (reply.Status == 200) answered.Add(operation.Id!);
            Assert.Empty(document.Faults(reply.Status == 200 ? operation.Answer! : document.Schema("Problem"), reply.Json, path));
        }

        Assert.Empty(((string[])["getScheme", "listDays", "getDayResult", "listCommuterStatement", "getMe"]).Except(answered));
        Assert.Equal(ends, (await scheme.Public.Get())["openDay"] is null);

        string Fill(Match parameter) => parameter.Groups[1].Value switch
        {
            "scheme" => scheme.Id,
            "commuter" => "c1",
            "date" => Monday,
            "auction" => "am7",
            _ => "0",
        };
    }

    [Fact]
    public async Task A_scheme_promises_just_the_fields_that_the_plainest_one_has()
    {
        var (document, plainest) = (await ApiDocument.Of(Node), await (await Node.NewScheme()).Public.Get().Ok());

        var required = ApiDocument.Words(document.Schema("Scheme")["required"]);

        Assert.Equal(plainest.Json.AsObject().Select(field => field.Key).Order(), required.Order());
    }

    [Theory]
    [InlineData("setScheme", "", """
        { "name": "A", "timeZone": "UTC", "rounds": [{ "id": "am", "name": "B", "cutoff": "05:00", "dayBefore": false }],
          "auctions": [{ "id": "am7", "name": null, "from": null, "capacity": 2, "round": "am" }] }
        """)]
    [InlineData("placeBid", $"/days/{Monday}/bids/c1", """{ "auction": "am7", "amount": null, "urgency": 0.5 }""", "urgency")]
    [InlineData("setCommuter", "/commuters/c1", """{ "name": "Ann", "email": null, "plates": ["AB1"], "strategy": null }""")]
    [InlineData("setCapacity", $"/days/{Monday}/auctions/am7/capacity", """{ "capacity": 1, "reason": "Works" }""")]
    [InlineData("createClosure", "/closures", $$"""{ "from": "{{Monday}}", "to": "{{Monday}}", "reason": "A", "capacity": 1 }""")]
    public async Task A_request_is_valid_without_a_field_just_when_the_service_takes_it(
        string id, string path, string whole, string? oneOfTwo = null)
    {
        var (document, scheme) = (await ApiDocument.Of(Node), await Node.NewScheme(commuters: 1));
        var (operation, caller) = (document[id], id == "placeBid" ? scheme.App : scheme.Operator);
        var request = JsonNode.Parse(whole)!;
        await Compare("nothing");

        foreach (var owner in Objects(request).ToList())
        {
            foreach (var (name, value) in owner.Where(field => field.Key != oneOfTwo && field.Key != "rounds").ToList())
            {
                owner.Remove(name);
                await Compare(name);
                owner[name] = null;
                await Compare($"a value for {name}");
                owner[name] = value;
            }
        }

        async Task Compare(string without)
        {
            var reply = await caller.Send(operation.Method, path, request.ToJsonString());
            Assert.True(reply.Status == 200 != document.Faults(operation.Request!, request).Any(), $"Without {without}: {reply}");
        }
    }

    private static IEnumerable<JsonObject> Objects(JsonNode? node) => node switch
    {
        JsonObject fields => [fields, .. fields.SelectMany(field => Objects(field.Value))],
        JsonArray items => items.SelectMany(Objects),
        _ => [],
    };
}
