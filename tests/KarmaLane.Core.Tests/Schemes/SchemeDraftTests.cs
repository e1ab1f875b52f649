using System.Text.Json;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Json;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;
using NodaTime;
using static KarmaLane.Core.Tests.Given;

namespace KarmaLane.Core.Tests.Schemes;

public class SchemeDraftTests
{
    [Fact]
    public void A_time_zone_and_an_auction_are_enough()
    {
        var rules = Rules();

        Assert.Equal(("city", Clock.Scheduled, new LocalTime(5, 0), K(100)), (rules.Name, rules.Clock, rules.Cutoff, rules.Endowment));
        Assert.Equal([Weekday.Mon, Weekday.Tue, Weekday.Wed, Weekday.Thu, Weekday.Fri], rules.ServiceDays);
        Assert.Equal(new Redistribution(Recipients.Bidders, K(200), null), rules.Redistribution);
        Assert.Equal((Strategy.Pacing, new PacingParameters(0.04, 0.004, 4, 0.0002)), (rules.Strategy, rules.Pacing));
    }

    [Fact]
    public void A_blank_name_counts_as_none()
    {
        var rules = Rules("'name':''", "{'id':'a','name':' ','capacity':1}");

        Assert.Equal(("city", "a"), (rules.Name, rules.Auctions[0].Name));
    }

    [Theory]
    [InlineData("'endowment':400", 0.03, 0.0000375)]
    [InlineData("'pacing':{'initialMultiplier':1}", 1, 0.005)]
    [InlineData("'redistribution':{'to':'nobody','seasonDays':75}", 0.36, 0.0018)]
    public void Pacing_follows_the_largest_time_saving_the_endowment_and_the_season(string fields, double initial, double step)
    {
        var pacing = Rules(fields, "{'id':'a','capacity':1},{'id':'b','capacity':1,'timeSaving':3}").Pacing;

        Assert.Equal(initial, pacing.InitialMultiplier, precision: 12);
        Assert.Equal(step, pacing.Step, precision: 12);
    }

    [Fact]
    public void A_null_ceiling_means_none() => Assert.Null(Rules("'redistribution':{'ceiling':null}").Redistribution.Ceiling);

    [Fact]
    public void The_cutoff_moves_up_to_an_early_window() =>
        Assert.Equal(new LocalTime(4, 30), Rules(auctions: "{'id':'a','capacity':1,'from':'04:30'}").Cutoff);

    [Theory]
    [InlineData("'cutoff':'06:00'", 2)]
    [InlineData("'cutoff':'06:01'", 1)]
    [InlineData("'clock':'manual'", 1)]
    public void A_scheme_starts_at_the_next_cutoff(string fields, int day) => Assert.Equal(new LocalDate(2027, 3, day), Rules(fields).FirstDay);

    [Theory]
    [InlineData("'endowment':0", "endowment")]
    [InlineData("'endowment':1000001", "endowment")]
    [InlineData("'name':'two\\nlines'", "name")]
    [InlineData("'serviceDays':[]", "serviceDays")]
    [InlineData("'redistribution':{'ceiling':0}", "redistribution.ceiling")]
    [InlineData("'redistribution':{'to':'nobody'}", "redistribution.seasonDays")]
    [InlineData("'redistribution':{'to':'nobody','seasonDays':0}", "redistribution.seasonDays")]
    [InlineData("'redistribution':{'seasonDays':20}", "redistribution.seasonDays")]
    [InlineData("'pacing':{'step':0}", "pacing.step")]
    [InlineData("'pacing':{'initialMultiplier':-1}", "pacing.initialMultiplier")]
    [InlineData("'pacing':{'minMultiplier':5}", "pacing.minMultiplier")]
    [InlineData("'pacing':{'maxMultiplier':0.01}", "pacing.initialMultiplier")]
    public void An_impossible_rule_is_refused_by_name(string fields, string field) => AssertRefused(Draft(fields), field);

    [Theory]
    [InlineData("", "auctions")]
    [InlineData("null", "auctions[0].id")]
    [InlineData("{'id':'a'}", "auctions[0].capacity")]
    [InlineData("{'id':'a/b','capacity':1}", "auctions[0].id")]
    [InlineData("{'id':'a','capacity':1},{'id':'A','capacity':1}", "auctions[1].id")]
    [InlineData("{'id':'a','capacity':-1}", "auctions[0].capacity")]
    [InlineData("{'id':'a','capacity':1,'timeSaving':0}", "auctions[0].timeSaving")]
    [InlineData("{'id':'a','capacity':1,'from':'08:00','to':'08:00'}", "auctions[0].to")]
    [InlineData("{'id':'a','capacity':1,'from':'05:00'}", "cutoff")]
    public void An_impossible_auction_is_refused_by_name(string auctions, string field) => AssertRefused(Draft("'cutoff':'06:00'", auctions), field);

    [Fact]
    public void A_time_zone_is_required() => AssertRefused(Draft() with { TimeZone = null }, "timeZone");

    [Theory]
    [InlineData("")]
    [InlineData("'redistribution':{'to':'everyone','ceiling':null},'holidays':['2027-05-31'],'strategy':'adaptive'")]
    [InlineData("'redistribution':{'to':'nobody','seasonDays':7},'endowment':'33.3'")]
    public void A_scheme_can_be_fetched_and_sent_back_unchanged(string fields)
    {
        var rules = Rules(fields);
        var fetched = JsonSerializer.Serialize(rules, KarmaJson.Options);

        var sentBack = JsonSerializer.Deserialize<SchemeDraft>(fetched, KarmaJson.Options)!.Amend(rules, anyoneHasJoined: true, "city", Now);

        Assert.Equal(fetched, JsonSerializer.Serialize(sentBack.Value, KarmaJson.Options));
        Assert.Equal(fetched, JsonSerializer.Serialize(SchemeDraft.From(rules).ToRules("city", Now).Value, KarmaJson.Options));
    }

    [Fact]
    public void An_amendment_keeps_the_first_day_holidays_endowment_and_pacing_that_it_leaves_out()
    {
        var current = Rules("'endowment':50,'holidays':['2027-05-31']");

        var next = Draft(auctions: "{'id':'a','capacity':3,'timeSaving':9}").Amend(current, anyoneHasJoined: true, "city", Now + Duration.FromDays(9)).Value;

        Assert.Equal((current.FirstDay, K(50), current.Pacing, K(100)), (next.FirstDay, next.Endowment, next.Pacing, next.Redistribution.Ceiling));
        Assert.Equal(current.Holidays, next.Holidays);
        Assert.Equal(3, next.Auctions[0].Capacity);
    }

    [Theory]
    [InlineData("'endowment':50", "endowment")]
    [InlineData("'pacing':{'step':0.5}", "pacing")]
    [InlineData("'firstDay':'2028-01-03'", "firstDay")]
    public void Some_rules_can_change_only_until_a_commuter_joins(string fields, string field)
    {
        var refusal = Draft(fields).Amend(Rules(), anyoneHasJoined: true, "city", Now).Refusal;

        Assert.Equal((RefusalCode.Conflict, field), (refusal?.Code, refusal?.Field));
        Assert.Null(Draft(fields).Amend(Rules(), anyoneHasJoined: false, "city", Now).Refusal);
    }

    private static void AssertRefused(SchemeDraft draft, string field)
    {
        var refusal = draft.ToRules("city", Now).Refusal;

        Assert.Equal((RefusalCode.InvalidRequest, field), (refusal?.Code, refusal?.Field));
    }
}
