using System.Text.Json.Nodes;
using KarmaLane.Browser.Tests.Rig;
using Microsoft.Playwright;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class RulesFormTests(City city, Chromium chromium)
{
    [Fact]
    public async Task A_scheme_gains_rounds_reorders_them_and_gives_them_up()
    {
        var (scheme, page) = await Open();
        await page.Press("Add a round");
        await page.Field("Round id").FillAsync("pm");
        await page.Field("Cut-off").FillAsync("06:00");
        await page.Press("Add a round");
        await page.Field("Round id").FillAsync("early");
        await page.Field("Cut-off").FillAsync("20:00");
        await page.Field("Falls on").SelectOptionAsync("yes");
        await page.Press("Save the rules");
        await Expect(page.Field("Round id")).ToHaveAccessibleDescriptionAsync(
            "No auction is in this round. Give it one below, or remove it.");

        await page.Field("Round").SelectOptionAsync("1");
        await page.Field("From").FillAsync("23:00");
        await page.Field("To").FillAsync("01:00");
        await page.Press("Save the rules");
        await Expect(page.Field("Cut-off")).ToHaveAccessibleDescriptionAsync("Must be later than that of round pm.");

        await page.Press("Move up round 2");
        await page.Field("Last day").FillAsync("2027-06-30");
        await page.Press("Save the rules");
        var saved = (await scheme.Public.Get()).Json;
        Assert.Equal(("early pm", "true false"), (Each(saved, "rounds", "id"), Each(saved, "rounds", "dayBefore")));
        Assert.Equal(("pm early", "08:00 01:00"), (Each(saved, "auctions", "round"), Each(saved, "auctions", "to")));
        Assert.Equal("2027-06-30", $"{saved["lastDay"]}");

        await page.Press("Remove round 1");
        await page.Press("Remove round 1");
        await page.Field("Last day").FillAsync("");
        await page.Press("Save the rules");
        saved = (await scheme.Public.Get()).Json;
        Assert.Equal((null, null, "06:00"), (saved["rounds"], saved["lastDay"], $"{saved["cutoff"]}"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task Saving_an_untouched_form_changes_nothing(int commuters)
    {
        var rules = JsonNode.Parse(Desk.ThereAndBack)!;
        rules["lastDay"] = "2027-06-30";
        rules["holidays"] = new JsonArray("2027-05-31");
        rules["auctions"]![1]!["timeSaving"] = 1.125;
        var (scheme, page) = await Open(rules.ToJsonString(), commuters);
        var before = (await scheme.Public.Get()).Text;
        await page.Press("Save the rules");
        await page.Shows("The rules are saved.");
        Assert.Equal(before, (await scheme.Public.Get()).Text);
    }

    [Fact]
    public async Task What_would_lapse_is_counted_before_saving_and_again_if_the_form_changes()
    {
        var (scheme, page) = await Open(commuters: 2);
        await scheme.App.Put("/commuters/c1/plan", new { mon = new { auction = "am8", urgency = 1 } }).Ok();
        await scheme.App.Put("/commuters/c2/plan", new { mon = new { auction = "am7", urgency = 1 } }).Ok();
        await scheme.App.Put("/commuters/c1/trips/2027-03-09", new { auction = "am8", urgency = 1 }).Ok();
        await scheme.Operator.Put("/days/2027-03-10/auctions/am8/capacity", new { capacity = 0, reason = "Works" }).Ok();

        await page.Press("Remove auction 2");
        await page.Press("Save the rules");
        await page.Shows("1 plan, 1 dated trip and 1 closure will lapse");
        await page.Field("Auction id").FillAsync("early");
        await page.Press("Save despite the warnings");
        await page.Shows("2 plans, 1 dated trip and 1 closure will lapse");
        Assert.Equal("am7 am8", Each((await scheme.Public.Get()).Json, "auctions", "id"));

        await page.Press("Save despite the warnings");
        Assert.Equal("early", Each((await scheme.Public.Get()).Json, "auctions", "id"));
    }

    private static string Each(JsonNode rules, string list, string field) =>
        string.Join(' ', rules[list]!.AsArray().Select(item => item![field]));

    private async Task<(TestScheme Scheme, IPage Page)> Open(object? rules = null, int commuters = 1)
    {
        var (scheme, page) = (await city.Node.NewScheme(commuters, rules), await chromium.Open(city.Node.Url));
        await page.SignIn(scheme.Operator.Token);
        await page.Follow("Rules");
        return (scheme, page);
    }
}
