using KarmaLane.Browser.Tests.Rig;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class ConsoleRoundTests(City city)
{
    [Fact]
    public async Task A_close_that_is_sent_twice_settles_one_round()
    {
        var desk = await Desk.Open(city, Desk.ThereAndBack);
        Assert.Contains("Monday 1 March (Home) opens.", await desk.Read("/days/2027-03-01/close?round=am"));
        Assert.Equal(409, (await desk.Get("/days/2027-03-01/close?round=pm")).Status);
        foreach (var query in (string[])["?round=am", "?round=am", ""])
        {
            Assert.Contains("Monday 1 March (To work) has settled.", await desk.Submit($"/days/2027-03-01/close{query}"));
            Assert.Equal("pm", (await desk.Scheme.Public.Get())["openRound"]);
        }

        Assert.Contains("/days/2027-03-01/close?round=pm", await desk.Read());
        await desk.Submit("/days/2027-03-01/close?round=pm");
        Assert.Contains("<h1>Tuesday 2 March 2027</h1>", await desk.Read());
    }

    [Fact]
    public async Task Today_counts_the_bidders_of_the_round_that_it_shows()
    {
        const string Bidders = @"<dt>Bidders</dt>\s*<dd><strong>(\d+)";
        var desk = await Desk.Open(city, Desk.ThereAndBack);
        await desk.Scheme.App.Put("/days/2027-03-01/bids/c1", new { auction = "in7", amount = 3 }).Ok();
        foreach (var id in (string[])["c1", "c2"])
        {
            await desk.Scheme.App.Put($"/commuters/{id}/trips/2027-03-01", new { auction = "out17", urgency = 0.5 }).Ok();
        }

        var (open, later) = (await desk.Get(), await desk.Get("?round=pm"));
        Assert.Equal(("1", "2"), (open.Find(Bidders), later.Find(Bidders)));
        Assert.Contains("Close the round", open.Text);
        Assert.DoesNotContain("Close the round", later.Text);
    }

    [Fact]
    public async Task History_plots_every_rounds_auctions_by_date_and_can_keep_to_one_round()
    {
        var desk = await Desk.Open(city, Desk.ThereAndBack);
        await desk.Scheme.Play(("c1", "in7", 9), ("c2", "in7", 4));
        await desk.Scheme.Play(("c1", "out17", 6), ("c2", "out17", 8));
        await desk.Scheme.Play(("c1", "in7", 9), ("c2", "in7", 5));

        var all = await desk.Read("/history");
        Assert.Contains("2 settled days", all);
        Assert.Matches(@"(?s)>1 Mar</th>\s*<td[^>]*""Inbound"">4</td>\s*<td[^>]*""Outbound"">6</td>", all);
        Assert.Matches(@"(?s)>2 Mar</th>\s*<td[^>]*""Inbound"">5</td>\s*<td[^>]*""Outbound"">–</td>", all);
        Assert.DoesNotContain("Inbound", await desk.Read("/history?round=pm"));

        var evening = await desk.Read("/days/2027-03-01?round=pm");
        Assert.Contains("Outbound", evening);
        Assert.DoesNotContain("Inbound", evening);
        Assert.Equal(400, (await desk.Get("/days/2027-03-01?round=noon")).Status);
        Assert.Contains("<option value=\"out17\" selected", await desk.Read("/passages?round=pm"));
    }

    [Fact]
    public async Task A_page_of_history_holds_whole_days()
    {
        var desk = await Desk.Open(city, Desk.ThereAndBack, commuters: 0);
        for (var round = 0; round < 43; round++) await desk.Scheme.Play();

        var newest = await desk.Get("/history");
        Assert.Contains("20 settled days, from Wed 3 Mar 2027 to Tue 30 Mar 2027", newest.Text);
        Assert.Contains("Wed 3 Mar 2027 · To work", newest.Text);
        var older = await desk.Staff.Get(newest.Find("href=\"([^\"]*after=[^\"]*)\""));
        Assert.Contains("2 settled days, from Mon 1 Mar 2027 to Tue 2 Mar 2027", older.Text);
    }

    [Theory]
    [InlineData(4, false, "up to <strong>4.00 karma")]
    [InlineData(4, true, "the winners have been refunded")]
    [InlineData(0, false, "nobody paid")]
    public async Task Shutting_a_lane_ends_its_permits_and_repays_once(int price, bool refundedBefore, string effect)
    {
        const string Lane = "/days/2027-03-01/auctions/out17";
        var desk = await Desk.Open(city, Desk.ThereAndBack);
        await desk.Scheme.Operator.Put("/commuters/c1", new { tag = "T1" }).Ok();
        await desk.Scheme.Play();
        await desk.Scheme.Play(("c1", "out17", 9), ("c2", "out17", price));
        if (refundedBefore) await desk.Submit($"{Lane}/refund", ("reason", "A queue"));

        Assert.Contains($"{Lane}/shut", await desk.Read("/days/2027-03-01?round=pm"));
        Assert.Contains(effect, await desk.Read($"{Lane}/shut"));
        Assert.Equal(400, (await desk.Post($"{Lane}/shut")).Status);
        Assert.Equal("true", (await desk.Scheme.Operator.Get($"{Lane}/access?tag=T1"))["allowed"]);

        for (var time = 0; time < 2; time++)
        {
            Assert.Contains(">Shut</span>", await desk.Submit($"{Lane}/shut", ("reason", "Ice")));
        }

        Assert.Equal("false", (await desk.Scheme.Operator.Get($"{Lane}/access?tag=T1"))["allowed"]);

        // The price came back whole, and half of it had already come back as the dividend.
        Assert.Equal(100 + (price / 2), await desk.Scheme.BalanceOf("c1"));
    }

    [Fact]
    public async Task A_scheme_without_rounds_never_hears_of_them()
    {
        var desk = await Desk.Open(city);
        await desk.Scheme.Play(("c1", "am8", 9), ("c2", "am8", 4));
        foreach (var page in (string[])["", "/history", "/calendar", "/passages", "/days/2027-03-01", "/days/2027-03-02/close"])
        {
            Assert.DoesNotMatch(@"(?i)\brounds?\b", await desk.Read(page));
        }
    }
}
