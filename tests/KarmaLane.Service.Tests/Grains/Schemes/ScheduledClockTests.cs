using KarmaLane.Grains.Schemes;
using KarmaLane.Ledger.Schemes;
using Microsoft.Extensions.DependencyInjection;
using NodaTime;

namespace KarmaLane.Service.Tests.Grains.Schemes;

/// <summary>Each test has a node of its own, since the clock is the whole node's.</summary>
public sealed class ScheduledClockTests(Postgres postgres) : IAsyncLifetime
{
    private readonly TestNode _node = new(postgres);

    public ValueTask InitializeAsync() => _node.InitializeAsync();

    public ValueTask DisposeAsync() => _node.DisposeAsync();

    [Fact]
    public async Task A_day_closes_by_itself_at_the_cutoff_and_no_sooner()
    {
        _node.Clock.Set("2027-03-01T10:59:59Z");
        var scheme = await _node.NewScheme(commuters: 2, new { clock = "scheduled" });
        await scheme.App.Put("/days/2027-03-01/bids/c1", new { auction = "am8", amount = 5 }).Ok();
        await scheme.Operator.Post("/days/2027-03-01/close").Refused(409, "conflict", "closes by itself");

        _node.Clock.Set("2027-03-01T11:00:00Z");

        await scheme.App.Put("/days/2027-03-01/bids/c2", new { auction = "am8", amount = 9 }).Refused(409, "day_closed");
        var day = await scheme.Public.Until("/days/2027-03-01", day => day["status"] == "settled");
        Assert.Equal("1", day["recipients"]);
    }

    [Fact]
    public async Task A_node_that_starts_late_charges_nobody_for_a_window_that_is_over()
    {
        _node.Clock.Set("2027-03-01T00:00:00Z");
        var scheme = await _node.NewScheme(changes: new { clock = "scheduled" });
        await scheme.Import("id,auction,urgency\nc1,am7,1\nc2,am7,0.9\nc3,am7,0.8\nc4,am8,0.8\nc5,am8,0.4").Ok();
        await _node.Stop();

        _node.Clock.Set("2027-03-02T14:30:00Z");
        await _node.InitializeAsync();

        var days = await scheme.Public.Until("/days", days => days.Items.Count() == 3);
        Assert.Equal(
            ["0 ", "0 ", "0 ", "1 10.000000"],
            days.Items.Take(2).SelectMany(day => day["auctions"]!.AsArray()).Select(auction => $"{auction!["capacity"]} {auction["price"]}"));
        await scheme.Audit();
    }

    [Fact]
    public async Task After_an_outage_over_several_cutoffs_rounds_settle_in_order_and_windows_that_are_over_are_free()
    {
        _node.Clock.Set("2027-02-28T12:00:00Z");
        var scheme = await _node.NewScheme(changes: TestNode.Rules(TestNode.ThereAndBack, new { clock = "scheduled" }));
        await scheme.Import("id,am auction,am urgency,pm auction,pm urgency\nc1,am8,1,pm5,1\nc2,am8,0.4,pm5,0.8").Ok();
        await _node.Stop();

        // 17:30 on Tuesday in Chicago: four cut-offs have passed, and only the evening's window is still open.
        _node.Clock.Set("2027-03-02T23:30:00Z");
        await _node.InitializeAsync();

        var days = await scheme.Public.Until("/days", days => days.Items.Count() == 5);
        Assert.Equal(
            [
                "2027-03-01 am 2027-03-01T02:00:00Z 0.000000", "2027-03-01 pm 2027-03-01T20:00:00Z 0.000000",
                "2027-03-02 am 2027-03-02T02:00:00Z 0.000000", "2027-03-02 pm 2027-03-02T20:00:00Z 20.000000",
                "2027-03-03 am 2027-03-03T02:00:00Z ",
            ],
            days.Items.Select(day => $"{day["date"]} {day["round"]} {day["cutoffAt"]} {day["paid"]}"));
        Assert.Equal([90m, 110m], await scheme.Balances());
        await scheme.Audit();
    }

    [Fact]
    public async Task A_window_past_midnight_is_still_sold_after_midnight_and_the_clock_stops_at_the_end()
    {
        _node.Clock.Set("2027-03-01T12:00:00Z");
        var auctions = new[] { new { id = "night", from = "22:00", to = "02:00", capacity = 1 } };
        var rules = new { clock = "scheduled", cutoff = "20:00", lastDay = "2027-03-01", auctions };
        var scheme = await _node.NewScheme(changes: rules);
        await scheme.Import("id,auction,urgency\nc1,night,1\nc2,night,0.8").Ok();

        _node.Clock.Set("2027-03-02T07:30:00Z");

        await scheme.Public.Until("", now => now["ended"] == "true");
        Assert.Equal([90m, 110m], await scheme.Balances());
        Assert.Equal(0L, await _node.Sql("SELECT count(*) FROM service.open_days WHERE sealed OR due_at IS NOT NULL"));
        await scheme.Audit();
    }

    [Fact]
    public async Task Through_a_year_of_clock_changes_holidays_an_outage_and_corrections_each_service_day_settles_once()
    {
        // In Berlin 02:30 is skipped on 2027-03-28 and repeated on 2027-10-31, both Sundays.
        var (zone, random) = (DateTimeZoneProviders.Tzdb["Europe/Berlin"], new Random(2027));
        string[] holidays = ["2027-01-01", "2027-03-26", "2027-03-29", "2027-12-24"];
        string[] outage = ["2027-06-08", "2027-06-09", "2027-06-10"];
        _node.Clock.Set("2026-12-31T12:00:00Z");
        var scheme = await _node.NewScheme(changes: new
        {
            clock = "scheduled",
            timeZone = zone.Id,
            firstDay = "2027-01-01",
            cutoff = "02:30",
            serviceDays = "mon tue wed thu fri sun".Split(' '),
            holidays,
        });
        await scheme.Import("id,auction,urgency\n" + string.Join('\n', Enumerable.Range(1, 12).Select(i => $"c{i},am{7 + (i % 2)},0.{random.Next(10, 99)}"))).Ok();
        var id = (await _node.Services.GetRequiredService<SchemeCache>().Find(scheme.Id))!.Id;

        List<string> serviceDays = [];
        foreach (var date in new DateInterval(new(2027, 1, 1), new(2027, 12, 31)))
        {
            var day = date.ToString("yyyy-MM-dd", null);
            if (date.DayOfWeek != IsoDayOfWeek.Saturday && !holidays.Contains(day)) serviceDays.Add(day);
            if (day == outage[0]) await _node.Stop();
            _node.Clock.Set(date.At(new LocalTime(4, 0)).InZoneStrictly(zone).ToInstant());
            if (outage.Contains(day)) continue;
            if (date == new LocalDate(2027, 6, 11)) await _node.InitializeAsync();

            await _node.Services.GetRequiredService<DayClock>().CatchUp(id);
            await scheme.AssertConserved();
            if (Happening(scheme, random, serviceDays.LastOrDefault()) is not { } happening) continue;
            Assert.Contains((await happening).Status, (int[])[200, 204, 404, 422]);
            await scheme.AssertConserved();
        }

        var settled = (await scheme.Public.Get("/days?limit=1000").Ok()).Items.Where(day => $"{day["status"]}" == "settled").ToList();
        var (cutoffs, audit) = (settled.ToDictionary(day => $"{day["date"]}", day => $"{day["cutoffAt"]}"), await scheme.Audit());
        Assert.Equal(serviceDays, settled.Select(day => $"{day["date"]}"));
        Assert.Equal(outage, settled.Where(day => (int)day["auctions"]![0]!["capacity"]! == 0).Select(day => $"{day["date"]}"));
        Assert.Equal(("2027-03-28T01:00:00Z", "2027-10-31T00:30:00Z"), (cutoffs["2027-03-28"], cutoffs["2027-10-31"]));
        Assert.Equal(serviceDays.Count, audit.Days);
        Assert.True(audit is { Refunds: > 5, Adjustments: > 5 });
    }

    private static Task<Reply>? Happening(TestScheme scheme, Random random, string? lastDay)
    {
        var commuter = $"c{random.Next(7, 17)}";
        return random.Next(12) switch
        {
            0 or 1 => scheme.Import($"id,auction,urgency\n{commuter},am7,0.{random.Next(10, 99)}"),
            2 => scheme.Operator.Delete($"/commuters/{commuter}"),
            3 => scheme.Adjust(commuter, random.Next(-20, 20) + 0.5m),
            4 when lastDay is not null => scheme.Operator.Post($"/days/{lastDay}/auctions/am7/refund", new { reason = "A crash" }),
            _ => null,
        };
    }
}
