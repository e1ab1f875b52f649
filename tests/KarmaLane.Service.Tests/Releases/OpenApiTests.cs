using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace KarmaLane.Service.Tests.Releases;

public class OpenApiTests : OnSharedNode
{
    private static readonly string Committed = Path.Combine(Checkout.Root, "docs", "openapi.json");

    [Fact]
    public async Task The_API_keeps_every_promise_of_the_committed_document_and_that_is_up_to_date()
    {
        var served = await Node.Admin.Get("/openapi/v1.json").Ok();

        var breaks = new BreakingChanges(JsonNode.Parse(File.ReadAllText(Committed))!, served.Json).All().ToList();
        Assert.True(breaks is [], string.Join(Environment.NewLine, breaks));

        if (Environment.GetEnvironmentVariable("KARMALANE_UPDATE_OPENAPI") == "1") File.WriteAllText(Committed, served.Text + "\n");
        Assert.True(
            JsonNode.DeepEquals(JsonNode.Parse(File.ReadAllText(Committed)), served.Json),
            "The API has grown. Run this test with KARMALANE_UPDATE_OPENAPI=1, and commit docs/openapi.json.");
    }

    [Theory]
    [InlineData("/supply\"", "/totals\"", "supply: is gone")]
    [InlineData("\"placeBid\"", "\"putBid\"", "is no longer called placeBid")]
    [InlineData("\"winChance\"", "\"odds\"", "200.winChance is gone")]
    [InlineData("\"name\":\"urgency\"", "\"name\":\"hurry\"", "hurry is newly required")]
    [InlineData("\"allowed\":{\"type\":\"boolean\"", "\"allowed\":{\"type\":\"string\"", "200.allowed changes type")]
    [InlineData("\"required\":[\"auction\"]", "\"required\":[\"auction\",\"amount\"]", "request.amount changes whether it is required")]
    [InlineData("\"adaptive\"", "\"clever\"", "loses the value adaptive")]
    public void A_breaking_change_is_noticed(string old, string changed, string noticed)
    {
        var document = JsonNode.Parse(File.ReadAllText(Committed))!;

        var changes = new BreakingChanges(document, JsonNode.Parse(document.ToJsonString().Replace(old, changed))!).All();

        Assert.Contains(changes, change => change.Contains(noticed));
    }

    [Fact]
    public async Task The_reference_page_takes_its_scripts_from_the_node()
    {
        var page = await Node.Admin.Get("/reference/").Ok();

        var scripts = Regex.Matches(page.Text, "src=\"(.+?)\"").Select(match => new Uri(new Uri($"{Node.Url}/reference/"), match.Groups[1].Value)).ToList();

        Assert.NotEmpty(scripts);
        Assert.All(scripts, script => Assert.StartsWith(Node.Url, $"{script}"));
        foreach (var script in scripts) Assert.NotEmpty((await Node.Admin.Get(script.PathAndQuery).Ok()).Bytes);
    }
}
