using System.Text;

namespace KarmaLane.Service.Tests.Ledger.Setup;

public class SchemeTests : OnSharedNode
{
    [Fact]
    public async Task A_scheme_needs_only_a_zone_and_auctions_and_can_be_sent_back_as_it_is_answered()
    {
        var api = Node.Admin with { Root = $"{Node.Url}/v1/schemes/plain" };

        var scheme = await api.Put("", """{"timeZone":"Europe/Zurich","auctions":[{"id":"am","capacity":10}]}""").Ok();

        Assert.Equal(("scheduled", "100.000000", "pacing"), (scheme["clock"], scheme["endowment"], scheme["strategy"]));
        Assert.Equal("""{"to":"bidders","ceiling":"200.000000","seasonDays":null}""", scheme.Json["redistribution"]!.ToJsonString());
        Assert.Equal("""{"initialMultiplier":0.04,"minMultiplier":0.004,"maxMultiplier":4,"step":0.0002}""", scheme.Json["pacing"]!.ToJsonString());
        Assert.Equal(scheme.Text, (await api.Put("", scheme.Text).Ok()).Text);
    }

    [Fact]
    public async Task The_list_of_schemes_is_paged()
    {
        foreach (var id in new[] { "zz-a", "zz-b" }) await Node.Admin.Put($"/v1/schemes/{id}", TestNode.Rules()).Ok();

        var first = await Node.Admin.Get("/v1/schemes?limit=1&after=zz").Ok();
        var second = await Node.Admin.Get($"/v1/schemes?limit=1&after={first["next"]}").Ok();

        Assert.Equal(("zz-a", "zz-b", null), ($"{first.Items.Single()["id"]}", $"{second.Items.Single()["id"]}", second["next"]));
    }

    [Theory]
    [InlineData("""{"timeZone":"Mars/Olympus"}""", "timeZone")]
    [InlineData("""{"endowment":0}""", "endowment")]
    [InlineData("""{"endowment":9000000000000}""", "endowment")]
    [InlineData("""{"cutoff":"07:30"}""", "cutoff")]
    [InlineData("""{"cutoff":"25:00"}""", "cutoff")]
    [InlineData("""{"serviceDays":[]}""", "serviceDays")]
    [InlineData("""{"serviceDays":["someday"]}""", "serviceDays")]
    [InlineData("""{"holidays":[null]}""", "holidays")]
    [InlineData("""{"auctions":[]}""", "auctions")]
    [InlineData("""{"auctions":[{"id":"a","capacity":-1}]}""", "auctions[0].capacity")]
    [InlineData("""{"auctions":[{"id":"a","capacity":1.5}]}""", "auctions[0].capacity")]
    [InlineData("""{"auctions":[{"id":"a","capacity":1},{"id":"a","capacity":1}]}""", "auctions[1].id")]
    [InlineData("""{"redistribution":{"to":"nobody"}}""", "seasonDays")]
    [InlineData("""{"pacing":{"step":0}}""", "pacing.step")]
    [InlineData("""{"pacing":{"minMultiplier":2,"maxMultiplier":1}}""", "pacing.minMultiplier")]
    [InlineData("""{"clock":"scheduled","firstDay":"1999-01-01"}""", "firstDay")]
    [InlineData("""{"firstDay":"2999-12-31","serviceDays":["mon"]}""", "firstDay")]
    [InlineData("""{"colour":"green"}""", "colour")]
    public async Task An_impossible_scheme_names_its_field_and_is_not_made(string changes, string named)
    {
        await Node.Admin.Put("/v1/schemes/impossible", TestNode.Rules(changes)).Refused(400, "invalid_request", named);
        await Node.Admin.Get("/v1/schemes/impossible").Refused(404, "not_found");
    }

    [Fact]
    public async Task Parameters_that_will_work_badly_are_warned_of()
    {
        var scheme = await Node.NewScheme(changes: """{"redistribution":{"to":"everyone","ceiling":null}}""");

        Assert.NotEmpty((await scheme.Public.Get().Ok()).Json["warnings"]!.AsArray());
    }

    [Fact]
    public async Task New_rules_apply_from_the_next_day_and_the_endowment_is_fixed_by_the_first_commuter()
    {
        var scheme = await Node.NewScheme(commuters: 1);

        await scheme.Operator.Put("", TestNode.Rules("""{"auctions":[{"id":"am7","capacity":9}]}""")).Ok();

        await scheme.Operator.Put("", TestNode.Rules(new { endowment = 50 })).Refused(409, "conflict", "endowment");
        Assert.Equal(2, (int)(await scheme.Play()).Json["auctions"]![0]!["capacity"]!);
        Assert.Equal(9, (int)(await scheme.Play()).Json["auctions"]![0]!["capacity"]!);
        await scheme.Audit();
    }

    [Fact]
    public async Task A_scheme_that_nobody_has_joined_changes_at_once()
    {
        var scheme = await Node.NewScheme();

        await scheme.Operator.Put("", TestNode.Rules(new { endowment = 50, firstDay = "2027-02-01" })).Ok();

        Assert.Equal("50.000000", (await scheme.Operator.Put("/commuters/c1", new { }).Ok())["balance"]);
        Assert.Equal("2027-02-01", (await scheme.Play())["date"]);
        await scheme.Audit();
    }

    [Fact]
    public async Task A_scheme_may_have_a_thousand_auctions_and_no_more()
    {
        var auctions = Enumerable.Range(1, 1_001).Select(number => new { id = $"a{number}", capacity = 1 }).ToList();
        var scheme = await Node.NewScheme(commuters: 2, new { auctions = auctions[..1_000] });

        Assert.Equal("3.000000", (await scheme.Play(("c1", "a1000", 4), ("c2", "a1000", 3)))["paid"]);
        await scheme.Operator.Put("", TestNode.Rules(new { auctions })).Refused(400, "invalid_request", "at most 1000");
    }

    [Fact]
    public async Task Holidays_are_previewed_and_then_imported_once()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        var calendar = Encoding.UTF8.GetBytes("""
            BEGIN:VCALENDAR
            VERSION:2.0
            BEGIN:VEVENT
            UID:1
            SUMMARY:Spring days
            DTSTART;VALUE=DATE:20270302
            DTEND;VALUE=DATE:20270304
            RRULE:FREQ=YEARLY;COUNT=2
            END:VEVENT
            END:VCALENDAR
            """);

        List<string?> added = [];
        foreach (var query in (string[])["?dryRun=true", "", ""]) added.Add((await scheme.Operator.Post($"/holidays/import{query}", calendar).Ok())["added"]);

        Assert.Equal(["4", "4", "0"], added);
        await scheme.Play();
        Assert.Equal("2027-03-04", await scheme.OpenDay());
    }

    [Fact]
    public async Task The_bank_holidays_of_England_and_Wales_import()
    {
        var (calendar, scheme) = (File.ReadAllText(Checkout.PublicFile("data/england-and-wales.ics")), await Node.NewScheme());

        var answer = await scheme.Operator.Post("/holidays/import", calendar).Ok();

        Assert.Equal(calendar.Split("BEGIN:VEVENT").Length - 1, (int)answer.Json["added"]!);
        Assert.Contains("2012-06-05", (await scheme.Public.Get().Ok())["holidays"]);
    }

    [Fact]
    public async Task A_replay_of_old_days_keeps_its_manual_clock()
    {
        var scheme = await Node.NewScheme(commuters: 1, new { firstDay = "2017-03-01" });

        Assert.Equal("manual", (await scheme.Operator.Put("", """{"timeZone":"UTC","auctions":[{"id":"am","capacity":1}]}""").Ok())["clock"]);
        await scheme.Operator.Put("", TestNode.Rules(new { clock = "scheduled", firstDay = "2017-03-01" })).Refused(409, "conflict", "clock");
    }
}
