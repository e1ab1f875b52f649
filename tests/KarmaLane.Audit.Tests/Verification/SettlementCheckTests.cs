using System.Text;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Tests.City;
using KarmaLane.Audit.Verification;
using static KarmaLane.Audit.Tests.City.Stories;
using static KarmaLane.Audit.Tests.City.TestCity;

namespace KarmaLane.Audit.Tests.Verification;

public class SettlementCheckTests
{
    private readonly MemoryLog _log = OneDay().Log;

    [Fact]
    public void Honest_settlements_pass()
    {
        Assert.Null(Run(_log));
        Assert.Null(Run(Crowded(700).Log));
        Assert.Null(Run(new TestCity().Join(1).Settle().Log));
        Assert.Null(Run(Eventful().Log, opening: 5, settlement: 13));
    }

    [Fact]
    public void A_wrong_winner_fails()
    {
        _log.RewriteLines(Settlement, "2,am7,10,1,18,9,91", "3,am7,25,0,0,9,109");

        Assert.StartsWith("Wrong at entry 4 (settlement, day 2027-03-01). The result of account 2 is a win", Run(_log));
    }

    [Fact]
    public void A_wrong_seed_fails()
    {
        _log.Rewrite<DaySettled>(Settlement, day => day with { Seed = SeedOf(Monday.PlusDays(1)).Hex });

        Assert.Contains("not the one committed to", Run(_log));
    }

    [Fact]
    public void A_wrong_pool_fails()
    {
        _log.Rewrite(Settlement, draft => draft with { Claim = supply => supply with { Pool = K(1) } });

        Assert.EndsWith("The pool is 1.000000, but should be 0.000000.", Run(_log));
    }

    [Fact]
    public void A_supply_that_was_wrong_before_fails()
    {
        _log.Rewrite(Join, draft => draft with { Claim = supply => supply with { Held = K(501) } });

        Assert.Contains("do not add up", Run(_log));
    }

    [Fact]
    public void A_balance_below_the_day_s_gain_fails()
    {
        _log.RewriteLines(Settlement, "2,am7,0,0,0,9,8");

        Assert.EndsWith("The balance of account 2 is less than it gained.", Run(_log));
    }

    [Theory]
    [InlineData("30.000000", "31.000000", "not the ones it commits to")]
    [InlineData("30.000000", "30", "is not of the form")]
    [InlineData("\n2,", "2,", "wrong number")]
    [InlineData("9.000000,91.000000", "9.000000,9223372036854.775807", "do not fit in 64 bits")]
    public void Stored_lines_that_were_altered_fail(string text, string altered, string expected)
    {
        var page = Encoding.UTF8.GetString(_log[Settlement].Pages[0].Text).Replace(text, altered);

        Assert.Contains(expected, Run(_log, pages: [Encoding.UTF8.GetBytes(page)]));
    }

    [Fact]
    public void A_missing_or_extra_page_fails()
    {
        var page = _log[Settlement].Pages[0].Text;

        Assert.Contains("is missing", Run(_log, pages: []));
        Assert.Contains("more than its 4 lines", Run(_log, pages: [page, page]));
    }

    [Fact]
    public void Only_the_settlement_of_the_opened_day_passes()
    {
        Assert.EndsWith("Its kind is join, but should be settlement.", Run(_log, settlement: Join));
        Assert.EndsWith("Its day is 2027-03-01, but should be 2027-03-02.", Run(_log, opening: 5));
    }

    [Fact]
    public void A_settlement_must_follow_the_entry_given_for_its_pool()
    {
        _log.RewriteBody(Settlement, body => body.Replace("\"index\":4", "\"index\":5"));

        Assert.EndsWith("Its index is 5, but should be 4.", Run(_log));
    }

    private static string? Run(MemoryLog log, int opening = 2, int settlement = Settlement, byte[][]? pages = null) => SettlementCheck.Run(
        RulesOf(Scheme), log[opening].Entry, log[settlement - 1].Entry, log[settlement].Stored,
        pages ?? log[settlement].Pages.Select(page => page.Text));
}
