using System.Text.RegularExpressions;
using KarmaLane.Browser.Tests.Rig;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed partial class ConsoleTests(City city)
{
    [Fact]
    public async Task An_adjustment_moves_karma_only_when_confirmed_and_once_when_sent_twice()
    {
        var (scheme, staff, console) = await Open();
        (string, string)[] typed = [("amount", "-2,5"), ("reason", "A dispute")];
        var review = await staff.Post($"{console}/commuters/c1/adjust", [.. typed, ("step", "review")]);
        Assert.Contains("from 100.00 to <strong>97.50", review.Text);
        Assert.Equal(100, await scheme.BalanceOf("c1"));

        for (var time = 0; time < 2; time++) await staff.Post($"{console}/commuters/c1/adjust", [.. typed, ("step", "confirm"), ("once", review.Field("once"))]);
        Assert.Equal(97.5m, await scheme.BalanceOf("c1"));
    }

    [Fact]
    public async Task A_lane_closes_only_when_confirmed()
    {
        var (scheme, staff, console) = await Open();
        foreach (var (step, places) in new[] { ("review", 2), ("edit", 2), ("confirm", 0) })
        {
            await staff.Post($"{console}/capacity", ("date", "2027-03-02"), ("auction", "am7"), ("capacity", "0"), ("reason", "Roadworks"), ("step", step));
            Assert.Equal(places, (int)(await scheme.Public.Get("/days/2027-03-02")).Json["auctions"]![0]!["capacity"]!);
        }
    }

    [Fact]
    public async Task A_new_scheme_waits_for_its_warnings_to_be_read_and_overwrites_no_other()
    {
        var admin = await city.SignIn(TestNode.AdminKey);
        await admin.Get("/console/new");
        (string, string)[] rules =
        [
            ("scheme", "warned"), ("timeZone", "UTC"), ("clock", "manual"), ("serviceDays", "mon"), ("auctions[0].id", "a"), ("auctions[0].capacity", "1,200"),
            ("noCeiling", "on"),
        ];
        Assert.Contains("Leave “Ceiling” out", (await admin.Post("/console/new", [.. rules, ("name", "First")])).Text);
        await city.Node.Admin.Get("/v1/schemes/warned").Refused(404, "not_found");

        for (var time = 0; time < 2; time++) Assert.Equal(303, (await admin.Post("/console/new", [.. rules, ("name", "First"), ("anyway", "yes")])).Status);
        Assert.Contains("Another scheme has this id", (await admin.Post("/console/new", [.. rules, ("name", "Second"), ("anyway", "yes")])).Text);
        var saved = await city.Node.Admin.Get("/v1/schemes/warned");
        Assert.Equal(("First", 1200), (saved["name"], (int)saved.Json["auctions"]![0]!["capacity"]!));
    }

    [Fact]
    public async Task Changing_the_rules_keeps_what_the_form_does_not_show()
    {
        var (scheme, staff, console) = await Open(new { holidays = new[] { "2027-05-31" }, pacing = new { step = 0.0003 } }, commuters: 0);
        (string, string)[] rules =
        [
            ("name", "Renamed"), ("timeZone", "UTC"), ("clock", "manual"), ("serviceDays", "mon"),
            ("auctions[0].id", "gone"), ("auctions[0].capacity", "1"), ("auctions[1].id", "kept"), ("auctions[1].capacity", "2"),
        ];
        var shorter = await staff.Post($"{console}/rules", [.. rules, ("remove", "0")]);
        Assert.Equal((true, false), (shorter.Html.Contains("name=\"auctions[0].id\" type=\"text\" value=\"kept\""), shorter.Html.Contains("auctions[1]")));

        Assert.Equal(303, (await staff.Post($"{console}/rules", rules)).Status);
        var saved = await scheme.Public.Get();
        Assert.Equal(("Renamed", "2027-05-31", 0.0003), (saved["name"], $"{saved.Json["holidays"]![0]}", (double)saved.Json["pacing"]!["step"]!));
    }

    [Fact]
    public async Task A_roster_larger_than_any_other_form_is_kept_whole_until_it_is_confirmed()
    {
        var (scheme, staff, console) = await Open(commuters: 0);
        var roster = "id,notes\n" + string.Join('\n', Enumerable.Range(1, 9_000).Select(number => $"c{number},{new string('x', 1_000)}"));
        var confirm = (await staff.Upload($"{console}/roster", roster)).Find("action=\"([^\"]*/roster/[^\"]+)\"");
        await staff.Post(confirm, ("step", "confirm"));
        Assert.Equal("9000", (await scheme.Public.Get("/supply"))["commuters"]);
        Assert.Equal(0L, await city.Node.Sql($"SELECT count(*) FROM service.pending_rosters WHERE id = '{confirm.Split('/')[^1]}'"));
    }

    [Fact]
    public async Task Holidays_are_added_imported_and_removed()
    {
        var (scheme, staff, console) = await Open();
        await staff.Post($"{console}/holidays", ("holiday", "2027-05-31"));
        await staff.Post($"{console}/holidays", ("holiday", "2027-07-05"));
        var imported = await staff.Upload(
            $"{console}/holidays/import", "BEGIN:VCALENDAR\r\nVERSION:2.0\r\nBEGIN:VEVENT\r\nUID:1\r\nDTSTART;VALUE=DATE:20271224\r\nEND:VEVENT\r\nEND:VCALENDAR\r\n");
        Assert.Contains("Friday 24 December 2027", imported.Text);
        await staff.Post($"{console}/holidays/confirm", ("dates", imported.Field("dates")));
        await staff.Post($"{console}/holidays/remove", ("remove", "2027-07-05"));
        Assert.Equal("""["2027-05-31","2027-12-24"]""", (await scheme.Public.Get()).Json["holidays"]!.ToJsonString());
    }

    [Fact]
    public async Task A_commuter_is_enrolled_and_erased_whatever_their_id()
    {
        const string Id = "a b?#%41&é";
        var (scheme, staff, console) = await Open(commuters: 0);
        var person = (await staff.Post($"{console}/enrol", ("id", Id), ("plates", "AB-1; AB-2"))).Location!;
        Assert.Contains($"<h1>{Id}</h1>", (await staff.Get(person)).Text);
        Assert.Contains("Must be an e-mail address.", (await staff.Post($"{person}/details", ("email", "nowhere"))).Text);
        await staff.Post($"{person}/leave", ("erase", "on"));
        Assert.Equal(404, (await staff.Get(person)).Status);
        Assert.Empty(await scheme.Balances());
    }

    [Theory]
    [InlineData("p1", "p1 p10")]
    [InlineData("ada", "p1")]
    [InlineData("LOVE", "p1")]
    [InlineData("émile", "q")]
    [InlineData("ÉMILE", "q")]
    [InlineData("özgü", "q")]
    [InlineData("xy 12", "p10")]
    [InlineData("t-9", "q")]
    [InlineData("account 2", "p10")]
    [InlineData("%", "")]
    [InlineData("\0", "")]
    public async Task Search_finds_the_start_of_an_id_a_name_a_last_name_a_plate_or_a_tag(string text, string ids)
    {
        var (scheme, staff, console) = await Open(commuters: 0);
        await scheme.Import("id,name,plate,tag\np1,Ada King Lovelace,AB-1,\np10,,XY-123,\nq,Émile ÖZGÜR,,T-99").Ok();
        var found = await staff.Get($"{console}/commuters?q={Uri.EscapeDataString(text)}");
        Assert.Equal((200, ids), (found.Status, string.Join(' ', IdCells().Matches(found.Html).Select(match => match.Groups[1].Value))));
    }

    [Fact]
    public async Task History_follows_each_settlement()
    {
        var (scheme, staff, console) = await Open(commuters: 4);
        await scheme.Play(("c1", "am8", 30), ("c2", "am8", 20), ("c3", "am8", 10), ("c4", "am8", 0));
        Assert.Contains("last 1 day, 25% won at least once", (await staff.Get($"{console}/history")).Text);
        await scheme.Play(("c2", "am8", 20));
        var whole = (await staff.Get($"{console}/history")).Text;
        Assert.Contains("last 2 days, 50% won at least once", whole);
        Assert.DoesNotMatch("sample|data-pending", whole);
    }

    [Fact]
    public async Task An_admin_makes_a_key_and_revokes_it_but_not_their_own()
    {
        var (scheme, admin) = (await city.Node.NewScheme(), await city.SignIn(TestNode.AdminKey));
        var id = (await admin.Get("/console/keys")).Field("once");
        var made = await admin.Post("/console/keys", ("once", id), ("name", "Second admin"), ("role", "admin"), ("scheme", scheme.Id));
        var second = await city.SignIn(made.Find("id=\"secret\">([^<]+)"));
        await second.Get("/console/keys");
        Assert.Contains("signed in with this key", (await second.Post($"/console/keys/{id}/revoke")).Text);

        await admin.Post($"/console/keys/{id}/revoke");
        Assert.StartsWith("/sign-in", (await second.Get("/console/keys")).Location);
    }

    [Fact]
    public async Task Today_shows_a_failed_self_check()
    {
        var (scheme, staff, console) = await Open();
        await scheme.Play(("c1", "am7", 1));
        await scheme.Public.Until("/audit/self-check", check => check["passed"] == "true");
        await city.Node.Sql($"UPDATE service.self_checks SET fault = 'It is off.' WHERE scheme_id = {scheme.NumberInSql}");
        Assert.Contains("failed: It is off.", (await staff.Get(console)).Text);
    }

    [Fact]
    public async Task A_bid_from_a_page_left_open_does_not_land_on_the_next_day()
    {
        var scheme = await city.Node.NewScheme(commuters: 2);
        var (phone, me) = (await city.SignIn((await scheme.As("commuter", "c1")).Token), $"/schemes/{scheme.Id}/me");
        var day = (await phone.Get(me)).Field("day");
        await scheme.Play(("c1", "am8", 4), ("c2", "am8", 9));
        var refused = (await phone.Post(me, ("day", day), ("auction", "am7"), ("urgency", "1"))).Text;
        Assert.Contains("Bidding for Monday 1 March has closed", refused);
        Assert.Contains("just missed", refused);
        await scheme.App.Get("/days/2027-03-02/bids/c1").Refused(404, "not_found");
    }

    [Fact]
    public async Task Times_show_in_the_schemes_zone()
    {
        var (scheme, staff, console) = await Open(new { timeZone = "Asia/Kathmandu", clock = "scheduled", firstDay = "2400-01-01", cutoff = "06:15" });
        Assert.Contains("to the cut-off at 06:15", (await staff.Get(console)).Text);
        Assert.EndsWith("T00:30:00Z", (await scheme.Public.Get($"/days/{await scheme.OpenDay()}"))["cutoffAt"]);
    }

    [Theory]
    [InlineData("site.css", ".pass")]
    [InlineData("site.js", "keepFresh")]
    [InlineData("icon.svg", "<svg")]
    public async Task A_page_has_a_strict_policy_and_its_files_have_bodies(string file, string content)
    {
        var visitor = new Visitor(city.Node.Url);
        var page = await visitor.Get("/sign-in");
        Assert.StartsWith("default-src 'none'; style-src 'self'; script-src 'self';", page.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Contains(content, (await visitor.Get(page.Find($"\"(/assets/{file}[^\"]+)"))).Html);
    }

    [GeneratedRegex("data-label=\"Id\">([^<]*)")]
    private static partial Regex IdCells();

    private async Task<(TestScheme Scheme, Visitor Staff, string Console)> Open(object? rules = null, int commuters = 1)
    {
        var scheme = await city.Node.NewScheme(commuters, rules);
        var (staff, console) = (await city.SignIn(scheme.Operator.Token), $"/schemes/{scheme.Id}/console");
        await staff.Get($"{console}/enrol");
        return (scheme, staff, console);
    }
}
