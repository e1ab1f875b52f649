using KarmaLane.Browser.Tests.Rig;
using Microsoft.Playwright;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class JourneyTests(City city, Chromium chromium)
{
    private const string OddName = "<b>O'Neil</b>";

    [Fact]
    public async Task A_scheme_goes_from_its_creation_through_a_day_to_a_refund()
    {
        var console = await chromium.Open(city.Node.Url);
        await console.SignIn(TestNode.AdminKey);
        await console.Follow("Create a scheme");
        await console.Field("Name").FillAsync("Harbour bridge");
        await console.Field("Id").FillAsync("bridge");
        await console.Field("Time zone").FillAsync("Europe/Zurich");
        await console.Field("A day closes").SelectOptionAsync("manual");
        await console.Field("First day").FillAsync("2027-03-01");
        await console.Field("Places").FillAsync("one");
        await console.Press("Create the scheme");
        await Expect(console.Field("Places")).ToHaveAccessibleDescriptionAsync("Enter a whole number, such as 1200.");
        await Expect(console.Field("Name")).ToHaveValueAsync("Harbour bridge");
        await console.Field("Places").FillAsync("1");
        await console.Press("Create the scheme");

        await console.Follow("Import a roster");
        await console.Attach("Roster file", "id,plate\nc1,AB-1\nc2,AB-1");
        await console.Press("Preview");
        await console.Shows("AB1 already belongs to commuter \"c1\" (row 2)");
        await console.Attach("Roster file", $"id,name,plate,auction,urgency\nc1,{OddName},AB-1,,\nc2,Second,AB-2,am7,0.4");
        await console.Press("Preview");
        await console.Press("Import these commuters");
        await console.Shows("2 added");
        await console.Follow(OddName);
        await Expect(console.Locator("h1")).ToHaveTextAsync(OddName);
        await console.Press("Make a sign-in link");

        var phone = await chromium.Open(city.Node.Url);
        await phone.SetViewportSizeAsync(360, 740);
        await phone.GotoAsync(await console.Locator("#secret").InnerTextAsync());
        await phone.Press("Sign in on this device");
        await Expect(phone.Locator("h1")).ToHaveTextAsync(OddName);

        // With the defaults, μ = 0.04: an urgency of 0.8 bids 20, and the other's plan bids 10.
        await phone.Press("A lot");
        await phone.Shows("20.00 karma for 07:00 to 08:00");

        await console.Follow("Today");
        await console.Follow("Close the day");
        await console.Press("Close and settle");
        await phone.ReloadAsync();
        await phone.Shows("You have the lane");
        await phone.Shows("paid 10.00 karma. You received 5.00 karma");
        await phone.Shows("Your balance 95.00");

        await console.Follow("Refund");
        await console.Shows("up to 10.00 karma");
        await console.Field("Reason").FillAsync("A crash blocked the lane");
        await console.Press("Refund the winners");
        await console.Shows("10.00 karma went back to 1 winner");
        await phone.ReloadAsync();
        await phone.Shows("Your balance 105.00");
        await phone.Follow("Statement");
        await phone.Shows("Refund of 07:00 to 08:00: A crash blocked the lane");
        await new TestScheme(city.Node, "bridge").Audit();
    }

    [Fact]
    public async Task A_commuter_bids_and_withdraws_by_keyboard_with_a_decimal_comma()
    {
        var scheme = await city.Node.NewScheme(commuters: 1);
        var page = await chromium.Open(city.Node.Url);
        await page.GotoAsync("/sign-in");
        await page.ByKeyboard(page.Field("Your key"), $"{(await scheme.As("commuter", "c1")).Token}\n");
        await page.ByKeyboard(page.GetByText("Choose my own amount"), "\n");
        await page.ByKeyboard(page.Field("Karma to bid"), "12,5\n");
        await page.Shows("Your bid is in");
        Assert.Equal("12.500000", (await scheme.App.Get("/days/2027-03-01/bids/c1").Ok())["amount"]);

        await page.ByKeyboard(page.GetByRole(AriaRole.Button, new() { Name = "Withdraw" }), "\n");
        await page.Shows("You are not bidding on Monday 1 March");
        await scheme.App.Get("/days/2027-03-01/bids/c1").Refused(404, "not_found");
    }

    [Fact]
    public async Task A_commuter_keeps_a_plan_a_pause_and_a_strategy_without_scripts()
    {
        var scheme = await city.Node.NewScheme(commuters: 1);
        await scheme.App.Put("/commuters/c1/plan", new { tue = new { auction = "am8", urgency = 0.42 } }).Ok();
        var page = await chromium.Open(city.Node.Url, scripts: false);
        await page.SignIn((await scheme.As("commuter", "c1")).Token);
        await page.Follow("Plan");
        await page.GetByRole(AriaRole.Group, new() { Name = "Monday" }).GetByLabel("When").SelectOptionAsync("am7");
        await page.Press("Save my plan");
        await page.Field("First day").FillAsync("2027-03-08");
        await page.Field("Last day").FillAsync("2027-03-12");
        await page.Press("Add a pause");
        await page.GetByLabel("Adaptive").CheckAsync();
        await page.Press("Save my choice");
        await page.Follow("Today");
        await page.Shows("Your plan will bid for am7");

        Assert.Equal("""{"mon":{"auction":"am7","urgency":0.5},"tue":{"auction":"am8","urgency":0.42}}""", (await scheme.App.Get("/commuters/c1/plan")).Text);
        Assert.Equal("""{"items":[{"from":"2027-03-08","to":"2027-03-12"}]}""", (await scheme.App.Get("/commuters/c1/pauses")).Text);
        Assert.Equal("adaptive", (await scheme.App.Get("/commuters/c1"))["strategy"]);
    }

    [Fact]
    public async Task Today_refreshes_itself()
    {
        var scheme = await city.Node.NewScheme(commuters: 2);
        var page = await chromium.Open(city.Node.Url);
        await page.SignIn(scheme.Operator.Token);
        await page.Shows("No day has settled yet");
        await scheme.Play(("c1", "am7", 1));
        await page.Shows("Last settlement: Monday 1 March");
    }

    [Fact]
    public async Task A_large_schemes_figures_follow_its_pages_and_a_sample_is_called_one()
    {
        var scheme = await city.Node.NewScheme(commuters: 5_000);
        await scheme.Play(("c1", "am7", 1));
        await scheme.App.Put("/days/2027-03-02/bids/c1", new { auction = "am7", amount = 1 }).Ok();
        var page = await chromium.Open(city.Node.Url);
        await page.SignIn(scheme.Operator.Token);
        await page.Shows("1 for 3 places");
        await page.Follow("History");
        await page.Shows("From a sample of 4,096");
    }

    [Fact]
    public async Task A_commuter_signs_in_through_the_city_and_lands_where_they_were_going()
    {
        var scheme = await city.Node.NewScheme(commuters: 2);
        city.Issuer.Visitor = ("c2", [], null);
        var page = await chromium.Open(city.Node.Url);
        await page.GotoAsync($"/schemes/{scheme.Id}");
        await page.Follow("Go to my page");
        await page.Follow("Sign in with your city account");
        await Expect(page.Locator("h1")).ToHaveTextAsync("c2");
    }
}
