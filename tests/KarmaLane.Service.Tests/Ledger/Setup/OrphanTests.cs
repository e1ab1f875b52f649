using KarmaLane.Ledger.Bidding;
using KarmaLane.Ledger.Schemes;
using Microsoft.Extensions.DependencyInjection;

namespace KarmaLane.Service.Tests.Ledger.Setup;

public class OrphanTests : OnSharedNode
{
    private const string LateRound = """
        { "rounds": [
            { "id": "am", "cutoff": "20:00", "dayBefore": true }, { "id": "late", "cutoff": "07:30" },
            { "id": "pm", "cutoff": "14:00" }],
          "auctions": [
            { "id": "am7", "round": "am", "from": "07:00", "to": "08:00", "capacity": 2 },
            { "id": "am8", "round": "late", "from": "08:00", "to": "09:00", "capacity": 1 },
            { "id": "pm5", "round": "pm", "from": "17:00", "to": "18:00", "capacity": 1 }] }
        """;

    private static readonly object Renamed =
        new { auctions = new[] { new { id = "early", capacity = 2 }, new { id = "am8", capacity = 1 } } };

    [Fact]
    public async Task Renaming_an_auction_counts_what_would_lapse_and_a_dry_run_changes_nothing()
    {
        var scheme = await Node.NewScheme();
        await scheme.Import("id,auction,urgency\nc1,am7,1\nc2,am7,1\nc3,am7,1\nc4,am8,1").Ok();
        await scheme.App.Put($"/commuters/c4/trips/{Monday}", new { auction = "am7", urgency = 1 }).Ok();
        await scheme.App.Put($"/commuters/c4/trips/{Tuesday}", new { auction = "am7", urgency = 1 }).Ok();
        await scheme.Operator.Put("/days/2027-03-03/auctions/am7/capacity", new { capacity = 0, reason = "Works" }).Ok();
        await scheme.Operator.Post("/closures", new { from = Tuesday, to = Tuesday, reason = "Snow" }).Ok();
        var works = new { from = Monday, to = "2027-03-12", auctions = new[] { "am7" }, reason = "Works" };
        await scheme.Operator.Post("/closures", works).Ok();

        var preview = await scheme.Operator.Put("?dryRun=true", TestNode.Rules(Renamed)).Ok();
        Assert.DoesNotContain("early", (await scheme.Public.Get().Ok()).Text);
        var changed = await scheme.Operator.Put("", TestNode.Rules(Renamed)).Ok();

        Assert.Equal(preview.Text, changed.Text);
        Assert.StartsWith("3 plans, 1 dated trip and 2 closures will lapse", Warning(changed));
        Assert.Contains("am7", Warning(changed));
    }

    [Fact]
    public async Task Merging_rounds_counts_the_plans_and_skips_that_needed_both()
    {
        var scheme = await Node.NewScheme(changes: TestNode.ThereAndBack);
        await scheme.Import("id,am auction,am urgency,pm auction,pm urgency\nc1,am7,1,pm5,1\nc2,am7,1,,").Ok();
        await scheme.App.Put($"/commuters/c2/trips/{Tuesday}?round=pm", new { skip = true }).Ok();
        var auctions = "am7 am8 pm5".Split(' ').Select(id => new { id, capacity = 2 });

        var changed = await scheme.Operator.Put("", TestNode.Rules(new { auctions })).Ok();

        Assert.StartsWith("1 plan and 1 dated trip will lapse", Warning(changed));
    }

    [Fact]
    public async Task Merging_rounds_counts_one_of_two_dated_trips_on_a_day()
    {
        var scheme = await Node.NewScheme(commuters: 1, TestNode.ThereAndBack);
        await scheme.App.Put($"/commuters/c1/trips/{Tuesday}?round=am", new { auction = "am7", urgency = 1 }).Ok();
        await scheme.App.Put($"/commuters/c1/trips/{Tuesday}?round=pm", new { auction = "pm5", urgency = 1 }).Ok();
        var auctions = "am7 am8 pm5".Split(' ').Select(id => new { id, capacity = 2 });

        var changed = await scheme.Operator.Put("", TestNode.Rules(new { auctions })).Ok();

        Assert.StartsWith("1 dated trip will lapse", Warning(changed));
        var state = await Node.Services.GetRequiredService<SchemeCache>().Find(scheme.Id);
        Assert.Equal("pm5", Assert.Single(await Node.Services.GetRequiredService<DatedTrips>().ListLost(state!, 1)).Auction);
    }

    [Fact]
    public async Task A_day_off_covers_a_new_round_and_a_skip_that_an_auction_leaves_is_counted()
    {
        var scheme = await Node.NewScheme(changes: TestNode.ThereAndBack);
        await scheme.Import("id,auction,urgency\nc1,am8,1\nc2,am8,1").Ok();
        foreach (var (commuter, round) in new[] { ("c1", "am"), ("c1", "pm"), ("c2", "am") })
        {
            await scheme.App.Put($"/commuters/{commuter}/trips/{Tuesday}?round={round}", new { skip = true }).Ok();
        }

        var changed = await scheme.Operator.Put("", TestNode.Rules(LateRound)).Ok();
        for (var round = 0; round < 4; round++) await scheme.Play();

        Assert.StartsWith("1 dated trip will lapse", Warning(changed));
        var bidders = (await scheme.Operator.Get($"/days/{Tuesday}/results?round=late").Ok()).Items;
        Assert.Equal("c2", $"{Assert.Single(bidders)["commuter"]}");
    }

    [Fact]
    public async Task A_weekday_that_is_dropped_counts_its_plans_and_a_last_day_the_closures_after_it()
    {
        var scheme = await Node.NewScheme();
        await scheme.Import("id,auction,urgency,days\nc1,am7,1,Fri\nc2,am7,1,Thu").Ok();
        await scheme.Operator.Post("/closures", new { from = "2027-04-05", to = "2027-04-06", reason = "Works" }).Ok();

        var shorter = new { serviceDays = "mon tue wed thu".Split(' '), lastDay = "2027-04-01" };
        var changed = await scheme.Operator.Put("", TestNode.Rules(shorter)).Ok();

        Assert.StartsWith("1 plan and 1 closure will lapse", Warning(changed));
    }

    [Fact]
    public async Task A_holiday_counts_the_trips_on_it_and_is_recorded_as_what_it_is()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        await scheme.App.Put($"/commuters/c1/trips/{Tuesday}", new { auction = "am7", urgency = 1 }).Ok();
        var calendar = """
            BEGIN:VCALENDAR
            BEGIN:VEVENT
            DTSTART;VALUE=DATE:20270302
            SUMMARY:Town Day
            CATEGORIES:Public holiday
            END:VEVENT
            BEGIN:VEVENT
            DTSTART;VALUE=DATE:20270303
            SUMMARY:Pancake Day
            END:VEVENT
            END:VCALENDAR
            """u8.ToArray();

        var others = await scheme.Operator.Post("/holidays/import?except=public&dryRun=true", calendar).Ok();
        var report = await scheme.Operator.Post("/holidays/import?only=Public holiday", calendar).Ok();

        Assert.Equal("Pancake Day", $"{others.Json["holidays"]!.AsArray().Single()!["name"]}");
        Assert.Equal("1", report["added"]);
        Assert.StartsWith("1 dated trip will lapse", Warning(report));
        var action = (await scheme.Operator.Get("/actions").Ok()).Items.First();
        Assert.Equal($"Added a holiday on {Tuesday}", $"{action["description"]}");
    }

    private static string Warning(Reply reply) => $"{reply.Json["warnings"]![0]}";
}
