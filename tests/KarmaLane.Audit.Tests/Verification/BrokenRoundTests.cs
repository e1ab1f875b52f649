using KarmaLane.Audit.Log;
using KarmaLane.Audit.Tests.City;
using KarmaLane.Core;
using NodaTime;
using static KarmaLane.Audit.Tests.City.TestCity;

namespace KarmaLane.Audit.Tests.Verification;

/// <summary>Each row breaks one rule of rounds, closures or the end, and gives the fault that must be named.</summary>
public class BrokenRoundTests
{
    private const int Rules = 1, OpenAm = 2, Am = 4, OpenNoon = 5, Noon = 6, OpenPm = 7, Pm = 8, NextOpening = 9;
    private const int Refund = 10, Shutting = 11, Closure = 12, Lifting = 15, LastDay = 16, End = 20;

    private static readonly LocalDate Tuesday = Monday.PlusDays(1);

    private static readonly Dictionary<string, (int Entry, string Fault, Action<MemoryLog> Break)> Rows = new()
    {
        ["A round is skipped"] = (OpenNoon, "round is pm, but should be noon", log => Drop(log, OpenNoon, Noon)),
        ["The first round is skipped"] = (OpenAm, "round is noon, but should be am", log => Copy(log, OpenNoon, OpenAm)),
        ["The last round is skipped"] = (OpenPm, "day is 2027-03-02, but should be 2027-03-01", log => Drop(log, OpenPm, Pm)),
        ["A round opens again"] = (OpenPm, "round is noon, but should be pm", log => Copy(log, OpenNoon, OpenPm)),
        ["A round settles twice"] = (Noon + 1, "kind is settlement, but should be opening", log => Repeat(log, Noon)),
        ["A round settles out of order"] = (Noon, "round is pm, but should be noon", log => Copy(log, Pm, Noon)),
        ["Two rounds are open"] = (OpenNoon + 1, "Nothing before it calls for", log => Repeat(log, OpenNoon)),
        ["A round has no name"] = (Am, "round is none", log => log.Rewrite<DaySettled>(Am, day => day with { Round = null })),
        ["A bid is for a later round"] = (Am, "belongs to another round", log => log.RewriteLines(Am, "4,night,1,0,0,0,100")),
        ["A round counts as a day"] =
            (Am, "day of the season is 1", log => log.Rewrite<DaySettled>(Am, day => day with { SeasonDay = 1 })),
        ["Cut-offs are out of order"] = (Rules, "rounds[1].cutoff", log =>
            log.Rewrite<RulesSet>(Rules, set => new(set.Rules with { Rounds = [.. set.Rules.Rounds!.Reverse()] }))),

        ["A closure is backdated"] = (Closure, "before the open day", log => Close(log, each => each with { From = Monday })),
        ["A closure is reversed"] = (Closure, "ends before it starts", log => Close(log, each => each with { To = Monday })),
        ["A closure has -1 places"] = (Closure, "must be from 0", log => Close(log, each => each with { Capacity = -1 })),
        ["A closure names no auction"] = (Closure, "auction's id", log => Close(log, each => each with { Auctions = [null!] })),
        ["A closure has no reason"] = (Closure, "gives no reason", log => DropReason(log, Closure)),
        ["A closure moves karma"] = (Closure, "no line for account 1", log => log.RewriteLines(Closure, "1,,,0,0,5,5")),
        ["A lane closes by itself"] =
            (Closure + 1, "am7 is 0, but should be 1", log => Close(log, each => each with { Auctions = ["lunch"] })),
        ["A closure is ignored"] = (Lifting + 1, "lunch is 2, but should be 0", log => Drop(log, Lifting)),
        ["A closure is lifted twice"] = (Lifting + 1, "no closure that still holds", log => Repeat(log, Lifting)),
        ["A join is lifted"] = (Lifting, "Entry 3 is no closure", log => log.Rewrite<ClosureLifted>(Lifting, _ => new(3))),

        ["A lane shuts with no refund"] = (Refund, "has not been refunded", log => Drop(log, Refund)),
        ["A lane shuts twice"] = (Shutting + 1, "a second time", log => Repeat(log, Shutting)),
        ["A lane shuts for no reason"] = (Shutting, "gives no reason", log => DropReason(log, Shutting)),

        ["The last day is past"] = (LastDay, "last day is before the open day", log => EndOn(log, Monday)),
        ["It ends before its last day"] = (End, "kind is end, but should be opening", log => EndOn(log, Tuesday.PlusDays(1))),
        ["It ends between rounds"] = (End - 2, "kind is end, but should be opening", log => Copy(log, End, End - 2)),
        ["It ends with a round open"] = (LastDay, "Nothing before it calls for", log => Copy(log, End, LastDay)),
        ["It goes on past its last day"] = (End, "kind is opening, but should be end", log => Copy(log, NextOpening, End)),
        ["It settles after its end"] = (End + 1, "has ended", log => log.Append(log[End - 1].Draft)),
        ["Its rules change after its end"] = (End + 1, "has ended", log => log.Append(log[LastDay].Draft)),
    };

    public static TheoryData<string> Cases => [.. Rows.Keys];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_broken_rule_is_named_with_its_entry(string name)
    {
        var log = Pilot().Log;
        Rows[name].Break(log);

        var fault = await log.Fault();

        Assert.StartsWith($"Wrong at entry {Rows[name].Entry} (", fault);
        Assert.Contains(Rows[name].Fault, fault);
    }

    [Fact]
    public async Task An_ended_scheme_can_still_be_put_right_and_emptied() =>
        Assert.Null(await Pilot().Shut(Pm, "night").Adjust(1, 1).ReplaceKey(2).Leave(1).Log.Fault());

    [Fact]
    public async Task A_closure_that_is_over_cannot_be_lifted()
    {
        var city = new TestCity().Close(new(Monday, Monday, null, 0)).Settle().Lift(3);

        Assert.EndsWith("Entry 3 is no closure that still holds.", await city.Log.Fault());
    }

    [Fact]
    public async Task Only_closures_that_lie_ahead_count_towards_the_limit()
    {
        var city = new TestCity().Close(new(Monday, Monday, null, 0)).Settle();
        for (var count = 0; count < Limits.Closures; count++) city.Close(new(Tuesday, Tuesday, null, 0));

        Assert.Null(await city.Log.Fault());
        Assert.EndsWith("closures lie ahead.", await city.Close(new(Tuesday, Tuesday, null, 0)).Log.Fault());
    }

    [Fact]
    public async Task A_round_that_is_null_is_explained()
    {
        var log = Pilot().Log;
        log.RewriteBody(Rules, body => body.Replace("\"rounds\":[", "\"rounds\":[null,"));

        Assert.Contains("One of its rounds is null", await log.Fault());
    }

    private static TestCity Pilot() => Stories.ThreeRounds()
        .Shut(Am, "am7").Close(new(Tuesday, Tuesday, null, 0)).Settle().Lift(Closure)
        .Amend(RulesOf(ThreeRounds with { LastDay = Tuesday })).Settle().Settle();

    private static void Drop(MemoryLog log, params int[] entries)
    {
        foreach (var entry in entries.OrderDescending()) log.Splice(entry, _ => []);
    }

    private static void Repeat(MemoryLog log, int entry) => log.Splice(entry, draft => [draft, draft]);

    private static void Copy(MemoryLog log, int from, int over) => log.Rewrite(over, _ => log[from].Draft);

    private static void DropReason(MemoryLog log, int entry) =>
        log.Rewrite(entry, draft => draft with { Note = new("operator", null) });

    private static void Close(MemoryLog log, Func<ClosureSet, ClosureSet> change) => log.Rewrite(Closure, change);

    private static void EndOn(MemoryLog log, LocalDate last) =>
        log.Rewrite<RulesSet>(LastDay, set => new(set.Rules with { LastDay = last }));
}
