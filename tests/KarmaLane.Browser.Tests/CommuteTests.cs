using KarmaLane.Browser.Tests.Rig;
using Microsoft.Playwright;

namespace KarmaLane.Browser.Tests;

/// <summary>The commuter's and the public's pages of a scheme with rounds.</summary>
[Collection<InTheCity>]
public sealed class CommuteTests(City city, Chromium chromium, Postgres postgres)
{
    private const string Monday = "2027-03-01";
    private const string Tuesday = "2027-03-02";

    [Fact]
    public async Task On_a_phone_a_commuter_sets_a_week_both_ways_skips_a_day_and_reads_both_passes()
    {
        var scheme = await city.Node.NewScheme(commuters: 1, ThereAndBack.Rules());
        var phone = await chromium.Open(city.Node.Url, scripts: false);
        await phone.SetViewportSizeAsync(360, 740);
        await phone.SignIn((await scheme.As("commuter", "c1")).Token);
        await phone.Follow("Plan");
        foreach (var day in (string[])["Monday", "Tuesday", "Wednesday", "Thursday", "Friday"])
        {
            await Trip(phone, $"{day}, To work").GetByLabel("When").SelectOptionAsync("in7");
            await Trip(phone, $"{day}, Home").GetByLabel("When").SelectOptionAsync("out17");
        }

        await phone.Press("Save my plan");
        await phone.GetByText("Skip a day").ClickAsync();
        await phone.Field("Day to skip").FillAsync(Tuesday);
        await phone.Press("Skip this day");
        await phone.Shows("Tue 2 Mar 2027 You are not bidding.");

        await scheme.Settle(Monday, "am");
        await scheme.Settle(Monday, "pm");
        await phone.Follow("Today");
        await Expect(phone.Locator(".pass")).ToContainTextAsync(
            ["Inbound at seven 07:00–08:00 Monday 1 March 2027 (To work)", "Out at five 17:00–18:00 Monday 1 March 2027 (Home)"],
            new() { UseInnerText = true });
        await Expect(phone.Locator(".wish")).ToContainTextAsync(["You are skipping this trip", "You are skipping this trip"]);

        await scheme.Settle(Tuesday, "am");
        await scheme.Settle(Tuesday, "pm");
        await scheme.App.Get($"/days/{Tuesday}/bids/c1?round=am").Refused(404, "not_found");
        await scheme.App.Get($"/days/{Tuesday}/bids/c1?round=pm").Refused(404, "not_found");
        await phone.ReloadAsync();
        await Expect(phone.Locator(".wish")).ToContainTextAsync(["will bid for Inbound at seven", "will bid for Out at five"]);
        await phone.Locator(".round").Last.GetByRole(AriaRole.Button, new() { Name = "A lot" }).ClickAsync();
        await phone.Shows("You will bid for Out at five. How much it matters: “A lot”");
        await phone.Press("Follow my plan");
        await phone.Shows("Your plan will bid for Out at five. How much it matters: “Somewhat”");
    }

    [Fact]
    public async Task A_page_left_open_over_a_cutoff_acts_only_on_the_round_that_it_showed()
    {
        var (scheme, phone, me) = await Open();
        await phone.Post(me, ("day", Monday), ("round", "pm"), ("auction", "late"), ("urgency", "0.3"));
        Assert.Equal("late", (await scheme.App.Get($"/commuters/c1/trips/{Monday}?round=pm").Ok())["auction"]);
        await scheme.Settle(Monday, "am");

        var late = await phone.Post(me, ("day", Monday), ("round", "am"), ("auction", "in7"), ("urgency", "1"));
        Assert.Contains("Bidding for Monday 1 March (To work) has closed", late.Text);
        Assert.Equal(400, (await phone.Post($"{me}/withdraw", ("day", Monday), ("round", "am"))).Status);
        Assert.Contains("You will bid for Out late", (await phone.Get(me)).Text);

        await phone.Post(me, ("day", Monday), ("round", "pm"), ("auction", "out17"), ("urgency", "1"));
        Assert.Equal("out17", (await scheme.App.Get($"/days/{Monday}/bids/c1?round=pm").Ok())["auction"]);
        await scheme.Settle(Monday, "pm");
        Assert.Equal(400, (await phone.Post(me, ("day", Monday), ("round", "pm"), ("auction", "late"), ("urgency", "1"))).Status);
        Assert.Empty((await scheme.App.Get("/commuters/c1/trips").Ok()).Items);
    }

    [Theory]
    [InlineData("am", "in7", "in8", "Inbound at seven")]
    [InlineData("pm", "late", "out17", "Out late")]
    public async Task A_bid_that_replaces_one_in_another_auction_says_so(string round, string first, string second, string name)
    {
        var (_, phone, me) = await Open();
        await phone.Post(me, ("day", Monday), ("round", round), ("auction", first), ("urgency", "1"));
        Assert.Contains($"and replaces your bid for {name}", (await phone.Get($"{me}?auction1=in8&auction2=out17")).Text);
        await phone.Post(me, ("day", Monday), ("round", round), ("auction", second), ("urgency", "1"));
        Assert.Contains($"It replaces your bid for {name}", (await phone.Get(me)).Text);
    }

    [Fact]
    public async Task A_closed_lane_invites_no_bid_and_says_why()
    {
        var (scheme, phone, me) = await Open();
        await scheme.Operator.Post("/closures", new { from = Monday, to = "2027-03-05", reason = "Resurfacing" }).Ok();
        var page = (await phone.Get(me)).Text;
        Assert.Contains("is closed on Monday 1 March, so no bid can win it. The reason: Resurfacing", page);
        Assert.DoesNotContain("name=\"urgency\"", page);
        Assert.Equal(400, (await phone.Post(me, ("day", Monday), ("round", "am"), ("auction", "in7"), ("urgency", "1"))).Status);
        Assert.Matches("(?s)Mon 1 Mar 2027 to Fri 5 Mar 2027.*Resurfacing", (await phone.Get($"/schemes/{scheme.Id}")).Text);
    }

    [Fact]
    public async Task A_lane_shut_after_the_cutoff_takes_back_the_pass()
    {
        var (scheme, phone, me) = await Open();
        await scheme.Settle(Monday, "am", ("c1", "in7", 9), ("c2", "in7", 4));
        await scheme.Operator.Post($"/days/{Monday}/auctions/in7/refund", new { reason = "A crash", closeLane = true }).Ok();
        var page = (await phone.Get(me)).Text;
        Assert.DoesNotContain("You have the lane", page);
        Assert.Contains("The reason: A crash", page);
        Assert.Contains("The 4.00 karma that you paid has been refunded", page);
    }

    [Fact]
    public async Task Dated_trips_are_checked_listed_and_removed_and_a_skip_takes_back_a_bid()
    {
        var (scheme, phone, me) = await Open();
        Assert.Contains("Choose Monday 1 March or a later day", (await Add("2027-02-26")).Text);
        Assert.Contains("does not run on Saturday 6 March", (await Add("2027-03-06")).Text);
        Assert.Contains("within the next year", (await Add("2028-03-06")).Text);
        await Add("2027-03-09");
        Assert.Contains("Tue 9 Mar 2027 (Home)", (await phone.Get($"{me}/plan")).Text);
        await phone.Post($"{me}/trips/remove", ("day", "2027-03-09"), ("round", "pm"));
        Assert.Empty((await scheme.App.Get("/commuters/c1/trips").Ok()).Items);

        await scheme.App.Put($"/days/{Monday}/bids/c1", new { auction = "in7", amount = 5 }).Ok();
        await phone.Post($"{me}/skips", ("skipDate", Monday));
        await scheme.App.Get($"/days/{Monday}/bids/c1").Refused(404, "not_found");

        Task<Seen> Add(string date) => phone.Post($"{me}/trips", ("date", date), ("auction", "out17"), ("urgency", "1"));
    }

    [Fact]
    public async Task A_trip_that_the_rules_have_lost_is_shown_and_is_not_saved_away_unseen()
    {
        var (scheme, phone, me) = await Open();
        await scheme.App.Put("/commuters/c1/plan", new { wed = new { auction = "in7", urgency = 1 } }).Ok();
        await scheme.App.Put("/commuters/c1/plan", new { wed = new { auction = "late", urgency = 1 } }).Ok();
        await scheme.App.Put("/commuters/c1/trips/2027-03-09", new { auction = "late", urgency = 1 }).Ok();
        await scheme.Admin.Put("", TestNode.Rules(ThereAndBack.Rules(lateLane: false))).Ok();
        Assert.Contains("This time is not offered after Monday 1 March", (await phone.Get($"{me}/plan")).Text);
        await scheme.Settle(Monday, "am");
        await scheme.Settle(Monday, "pm");

        Assert.Contains("A trip in your plan is no longer offered", (await phone.Get(me)).Text);
        var plan = (await phone.Get($"{me}/plan")).Text;
        Assert.Contains("late (no longer offered)", plan);
        Assert.Contains("on Tuesday 9 March is no longer offered", plan);
        var kept = await phone.Post($"{me}/plan", ("rounds", "am pm"), ("wed.2.auction", "late"), ("wed.2.urgency", "1"));
        Assert.Contains("This time is no longer offered", kept.Text);
        Assert.Contains("The timetable changed", (await phone.Post($"{me}/plan", ("rounds", ""))).Text);
        Assert.Contains("in7", (await scheme.App.Get("/commuters/c1/plan")).Text);
    }

    [Fact]
    public async Task An_ended_scheme_says_so_keeps_its_statement_and_leaves_the_home_page_once_archived()
    {
        await city.Node.NewScheme();
        await city.Node.NewScheme();
        var (scheme, phone, me) = await Open(lastDay: Monday);
        await scheme.Settle(Monday, "am", ("c1", "in7", 1));
        await scheme.Settle(Monday, "pm", ("c1", "out17", 1));
        foreach (var page in (string[])[me, $"{me}/plan", $"/schemes/{scheme.Id}"])
        {
            Assert.Contains("This scheme has ended", (await phone.Get(page)).Text);
        }

        var statement = await phone.Get($"{me}/statement");
        Assert.Contains("Mon 1 Mar 2027 (Home)", statement.Text);
        var receipt = await phone.Get(statement.Find("href=\"([^\"]*receipts[^\"]*)"));
        Assert.Equal((await scheme.App.Get($"/days/{Monday}/results/c1/receipt?round=pm").Ok()).Text, receipt.Html);

        Assert.Contains(scheme.Id, (await phone.Get("/")).Html);
        await scheme.Admin.Post("/archive").Ok();
        Assert.DoesNotContain(scheme.Id, (await phone.Get("/")).Html);
    }

    [Fact]
    public async Task By_the_clock_a_pass_shows_until_its_window_is_over()
    {
        await using var node = new TestNode(postgres);
        node.Clock.Set("2027-02-28T12:00:00Z");
        await node.InitializeAsync();
        var scheme = await node.NewScheme(commuters: 1, ThereAndBack.Rules("scheduled"));
        await scheme.App.Put("/commuters/c1/plan", new { tue = new { auction = "in7", urgency = 1 } }).Ok();
        await scheme.App.Put("/commuters/c1/plan", new { mon = new { auction = "late", urgency = 1 } }).Ok();
        var (phone, me) = (new Visitor(node.Url), $"/schemes/{scheme.Id}/me");
        await phone.Get("/sign-in");
        await phone.Post("/sign-in", ("key", (await scheme.As("commuter", "c1")).Token!));
        var before = (await phone.Get(me)).Text;
        Assert.Contains("Bidding closes at 15:00 on Sunday, in 3 h 0 min", before);
        Assert.Contains("Bidding closes at 14:00, in 1 day 2 h", before);

        node.Clock.Set("2027-03-01T15:30:00Z");
        await scheme.Public.Until("", state => state["openDay"] == Tuesday && state["openRound"] == "pm");
        node.Clock.Set("2027-03-02T01:59:00Z");
        var night = (await phone.Get(me)).Text;
        Assert.Matches("(?s)overnight, until 02:00 on Tuesday 2 March.*Tuesday 2 March 2027 .To work", night);
        node.Clock.Set("2027-03-02T02:00:00Z");
        var after = (await phone.Get(me)).Text;
        Assert.DoesNotContain("Monday 1 March 2027 (Home)", after);
        Assert.Contains("Tuesday 2 March 2027 (To work)", after);
    }

    private static ILocator Trip(IPage page, string name) => page.GetByRole(AriaRole.Group, new() { Name = name });

    private async Task<(TestScheme Scheme, Visitor Phone, string Me)> Open(string? lastDay = null)
    {
        var scheme = await city.Node.NewScheme(commuters: 2, ThereAndBack.Rules(lastDay: lastDay));
        var (phone, me) = (await city.SignIn((await scheme.As("commuter", "c1")).Token), $"/schemes/{scheme.Id}/me");
        await phone.Get(me);
        return (scheme, phone, me);
    }
}
