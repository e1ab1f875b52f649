using KarmaLane.Audit.Log;
using KarmaLane.Audit.Tests.City;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;
using NodaTime;
using static KarmaLane.Audit.Tests.City.TestCity;

namespace KarmaLane.Audit.Tests.Verification;

/// <summary>Each row breaks one rule in an honest log, which is then signed again, and gives the fault that must be named.</summary>
public class BrokenRuleTests
{
    private const int Key = 0, Rules = 1, Opening = 2, Join = 3, Day = 4, NextOpening = 5, Leave = 6, Refund = 7, Return = 8;
    private const int Adjustment = 9, Capacity = 11, SecondDay = 13, End = 15;
    private const int SeasonEnd = 7;

    private static readonly Dictionary<string, (int Entry, Action<MemoryLog> Break)> Eventful = new()
    {
        ["kind is rules, but should be key"] = (Key, log => log.Splice(Key, _ => [])),
        ["kind is opening, but should be rules"] = (Rules, log => log.Splice(Rules, _ => [])),
        ["key should be a verifier key named for this log"] =
            (Key, log => log.Rewrite<KeySet>(Key, _ => new(MemoryLog.KeyOf(1).VerifierFor("elsewhere").ToString()))),
        ["index is 7, but should be 6"] = (Leave, log => log.RewriteBody(Leave, body => body.Replace("\"index\":6", "\"index\":7"))),
        ["day is 2027-03-01, but should be 2027-03-02"] = (Leave, log => log.Rewrite(Leave, draft => draft with { Day = Monday })),
        ["first entries is 2027-03-01, but should be 2027-03-02"] = (Rules, log => Change(log, rules => rules with { Holidays = [Monday] })),
        ["rules are impossible"] = (Rules, log => Change(log, rules => rules with { ServiceDays = [] })),
        ["from 1 to 1000 auctions"] = (Rules, log => Change(log, rules => rules with { Auctions = [] })),
        ["The endowment, which is fixed"] = (End, log => Amend(log, rules => rules with { Endowment = K(200) })),
        ["The first day, which is fixed"] = (End, log => Amend(log, rules => rules with { FirstDay = Monday.PlusDays(1) })),
        ["The pacing changes"] = (End, log => Amend(log, rules => rules with { Pacing = rules.Pacing with { Step = 1 } })),
        ["Nothing before it calls for"] = (NextOpening + 1, log => log.Splice(NextOpening, draft => [draft, draft])),
        ["kind is leave, but should be opening"] = (NextOpening, log => log.Splice(NextOpening, _ => [])),
        ["seed's hash should be 64"] = (Opening, log => log.Rewrite<DayOpened>(Opening, day => day with { SeedHash = "" })),
        ["auctions should be those of the day's rules"] =
            (Opening, log => log.Rewrite<DayOpened>(Opening, day => day with { Auctions = [] })),
        ["no line for account 1"] = (Opening, log => log.RewriteLines(Opening, "1,,,0,0,5,5")),
        ["gain of account 2 is 150.000000, but should be 100.000000"] = (Join, log => log.RewriteLines(Join, "2,,,0,0,150,150")),
        ["auction of account 2 is am7, but should be none"] = (Join, log => log.RewriteLines(Join, "2,am7,1,0,0,100,100")),
        ["account 9, but the next new account should be 6"] = (Join, log => log.RewriteLines(Join, "9,,,0,0,100,100")),
        ["account 4000001 is past the limit"] = (Join, log => log.RewriteLines(Join, "4000001,,,0,0,100,100")),
        ["accounts should ascend"] = (Day, log => log.Rewrite(Day, draft => draft with { Lines = [draft.Lines[0], .. draft.Lines] })),
        ["has -1 lines"] = (Join, log => log.RewriteBody(Join, body => body.Replace("\"lines\":5", "\"lines\":-1"))),
        ["account 1, which is enrolled already"] = (Return, log => log.RewriteLines(Return, "1,,,0,0,100,100")),
        ["gain of account 3 is 100.000000, but should be 91.000000"] = (Return, log => log.RewriteLines(Return, "3,,,0,0,100,100")),
        ["payment of account 3 is 1.000000, but should be 91.000000"] = (Leave, log => log.RewriteLines(Leave, "3,,,0,1,0,90")),
        ["line for account 3, which is not enrolled"] = (Leave + 1, log => log.Splice(Leave, draft => [draft, draft])),
        ["bid of account 2 is 101.000000, but should be 100.000000"] =
            (Day, log => log.RewriteLines(Day, "1,am7,30,1,18,9,91", "2,am7,101,1,18,9,91", "3,am7,10,0,0,9,109")),
        ["bid from account 6, which is not enrolled"] = (Day, log => log.RewriteLines(Day, "6,am7,0,0,0,0,0")),
        ["auction pm5, which the day's rules do not have"] = (Day, log => log.RewriteLines(Day, "5,pm5,0,0,0,0,100")),
        ["no line for account 5"] = (Day, log => log.RewriteLines(Day, "5,,,0,0,9,109")),
        ["total paid is 35.000000"] = (Day, log => log.Rewrite<DaySettled>(Day, day => day with { Paid = K(35) })),
        ["recipients is 5, but should be 4"] = (Day, log => log.Rewrite<DaySettled>(Day, day => day with { Recipients = 5 })),
        ["bidders in auction am7 is 3, but should be 4"] = (Day, log => ChangeResult(log, result => result with { Bidders = 3 })),
        ["winners of auction am7 is 1, but should be 2"] = (Day, log => ChangeResult(log, result => result with { Winners = 1 })),
        ["those of the day's rules: \"am7, am8\""] =
            (Day, log => log.Rewrite<DaySettled>(Day, day => day with { Auctions = [day.Auctions[0]] })),
        ["seed should be 64"] = (Day, log => log.Rewrite<DaySettled>(Day, day => day with { Seed = day.Seed.ToUpperInvariant() })),
        ["cut-off is 1970"] = (Day, log => log.Rewrite<DaySettled>(Day, day => day with { CutoffAt = default })),
        ["should have stayed open"] = (Day, log => log.Rewrite(Day, draft => draft with { At = draft.At - Duration.Epsilon })),
        ["capacity of auction am7 is 2, but should be 0"] =
            (Day, log => log.Rewrite(Day, draft => draft with { At = draft.At + Duration.FromHours(3) })),
        ["capacity of auction am7 is 1, but should be 2"] = (SecondDay - 1, log => log.Splice(Capacity, _ => [])),
        ["day of the season is 1, but should be 0"] = (Day, log => log.Rewrite<DaySettled>(Day, day => day with { SeasonDay = 1 })),
        ["commuters is 6, but should be 5"] = (Day, log => Claim(log, supply => supply with { Commuters = 6 })),
        ["issued is 600.000000"] = (Day, log => Claim(log, supply => supply with { Issued = K(600) })),
        ["held is 600.000000"] = (Day, log => Claim(log, supply => supply with { Held = K(600) })),
        ["no such auction has settled"] =
            (Refund, log => log.Rewrite<Refunded>(Refund, refund => refund with { Date = Monday.PlusDays(1) })),
        ["no line for account 2"] = (Refund, log => log.RewriteLines(Refund, "2,,,0,0,18,127")),
        ["line of account 1 is missing"] = (Refund, log => log.DropLine(Refund, 1)),
        ["line of account 3 is missing"] = (Refund, log => log.DropLine(Refund, 3)),
        ["gain of account 1 is 30.000000, but should be 18.000000"] = (Refund, log => log.RewriteLines(Refund, "1,,,0,0,30,121")),
        ["gain of account 3 is 18.000000, but should be 0.000000"] = (Refund, log => log.RewriteLines(Refund, "3,,,0,0,18,18")),
        ["repaid is 2, but should be 1"] = (Refund, log => log.Rewrite<Refunded>(Refund, refund => refund with { Repaid = 2 })),
        ["total repaid is 36.000000"] = (Refund, log => log.Rewrite<Refunded>(Refund, refund => refund with { Total = K(36) })),
        ["gives no reason"] = (Adjustment, log => log.Rewrite(Adjustment, draft => draft with { Note = new("operator", " ") })),
        ["exactly one account's"] = (Adjustment, log => log.RewriteLines(Adjustment, "1,,,0,0,1,110")),
        ["should change exactly"] = (Adjustment, log => log.RewriteLines(Adjustment, "2,,,0,0,0,109")),
        ["balance of account 2 is 0.000000, but should be -91.000000"] = (Adjustment, log => log.RewriteLines(Adjustment, "2,,,0,200,0,0")),
        ["before the open day"] = (Capacity, log => log.Rewrite<CapacitySet>(Capacity, change => change with { Date = Monday })),
        ["must be from 0 to"] = (Capacity, log => log.Rewrite<CapacitySet>(Capacity, change => change with { Capacity = -1 })),
        ["auction's id must be"] = (Capacity, log => log.Rewrite<CapacitySet>(Capacity, change => change with { Auction = "a b" })),
    };

    public static TheoryData<string> Faults => [.. Eventful.Keys];

    [Theory]
    [MemberData(nameof(Faults))]
    public async Task A_broken_rule_is_named_with_its_entry(string expected)
    {
        var log = Stories.Eventful().Log;
        Eventful[expected].Break(log);

        var fault = await log.Fault();

        Assert.StartsWith($"Wrong at entry {Eventful[expected].Entry} (", fault);
        Assert.Contains(expected, fault, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task A_season_must_end_when_it_is_due()
    {
        var log = Stories.OneSeason().Log;
        log.Splice(SeasonEnd, _ => []);

        Assert.EndsWith("Its kind is opening, but should be season.", await log.Fault());
    }

    [Fact]
    public async Task A_season_must_restore_every_balance()
    {
        var log = Stories.OneSeason().Log;
        log.DropLine(SeasonEnd, 1);

        Assert.EndsWith("The line of account 1 is missing, and should read 1,,,0,0.000000,15.000000,100.000000.", await log.Fault());
    }

    [Theory]
    [InlineData(1, "rules")]
    [InlineData(2, "opening")]
    [InlineData(SeasonEnd, "season")]
    [InlineData(SeasonEnd + 1, "opening")]
    public async Task A_checkpoint_cannot_fall_inside_a_run_of_entries(int size, string due)
    {
        var log = Stories.OneSeason().Log;
        log.Truncate(size);

        Assert.Equal($"The log stops where entry {size} should follow at once, of the kind {due}.", await log.Fault());
    }

    private static void Change(MemoryLog log, Func<SchemeRules, SchemeRules> change) =>
        log.Rewrite<RulesSet>(Rules, set => new(change(set.Rules)));

    private static void Amend(MemoryLog log, Func<SchemeRules, SchemeRules> change) =>
        log.Append(log[End - 1].Draft with { Event = new RulesSet(change(RulesOf(Scheme))) });

    private static void ChangeResult(MemoryLog log, Func<AuctionResult, AuctionResult> change) =>
        log.Rewrite<DaySettled>(Day, day => day with { Auctions = [change(day.Auctions[0]), day.Auctions[1]] });

    private static void Claim(MemoryLog log, Func<Supply, Supply> claim) => log.Rewrite(Day, draft => draft with { Claim = claim });
}
