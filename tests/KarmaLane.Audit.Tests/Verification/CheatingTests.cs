using KarmaLane.Audit.Log;
using KarmaLane.Audit.Tests.City;
using static KarmaLane.Audit.Tests.City.Stories;
using static KarmaLane.Audit.Tests.City.TestCity;

namespace KarmaLane.Audit.Tests.Verification;

/// <summary>In each, the city changes its log, makes the totals and hashes fit, and signs the result with its real key.</summary>
public class CheatingTests
{
    private const string AtSettlement = "Wrong at entry 4 (settlement, day 2027-03-01). ";

    private readonly MemoryLog _log = OneDay().Log;

    [Fact]
    public async Task A_wrong_price_is_caught()
    {
        _log.Rewrite<DaySettled>(Settlement, day => day with
        {
            Auctions = [day.Auctions[0] with { Price = K(20) }, day.Auctions[1]],
            Paid = K(40),
            Dividend = K(10),
        });
        _log.RewriteLines(Settlement, "1,am7,30,1,20,10,90", "2,am7,10,0,0,10,110", "3,am7,25,1,20,10,90", "4,am7,18,0,0,10,110");

        Assert.Equal(
            AtSettlement + "The price of auction am7 is 20.000000, but should be 18.000000. "
            + "The payment of account 1 is 20.000000, but should be 18.000000. "
            + "Its line should read 1,am7,30.000000,1,18.000000,9.000000,91.000000.",
            await _log.Fault());
    }

    [Fact]
    public async Task A_wrong_winner_is_caught()
    {
        _log.RewriteLines(Settlement, "2,am7,10,1,18,9,91", "3,am7,25,0,0,9,109");

        Assert.StartsWith(AtSettlement + "The result of account 2 is a win, but should be a loss.", await _log.Fault());
    }

    [Fact]
    public async Task A_rigged_lot_is_caught()
    {
        // By Python's hmac, the tickets of accounts 1, 2 and 3 start c87f, 342d and 38a5.
        var log = new TestCity().Join(1, 2, 3).Settle((1, "am8", 6), (2, "am8", 6), (3, "am8", 6)).Log;
        log.RewriteLines(Settlement, "2,am8,6,0,0,2,102", "3,am8,6,1,6,2,96");

        Assert.StartsWith(AtSettlement + "The result of account 2 is a loss, but should be a win.", await log.Fault());
    }

    [Fact]
    public async Task A_seed_that_differs_from_its_commitment_is_caught()
    {
        _log.Rewrite<DaySettled>(Settlement, day => day with { Seed = SeedOf(Monday.PlusDays(9)).Hex });

        Assert.StartsWith(AtSettlement + "The seed is not the one committed to", await _log.Fault());
    }

    [Fact]
    public async Task A_dividend_skimmed_from_everyone_is_caught()
    {
        _log.Rewrite<DaySettled>(Settlement, day => day with { Dividend = K(8) });
        _log.RewriteLines(Settlement, "1,am7,30,1,18,8,90", "2,am7,10,0,0,8,108", "3,am7,25,1,18,8,90", "4,am7,18,0,0,8,108");

        Assert.StartsWith(AtSettlement + "The dividend is 8.000000, but should be 9.000000. The gain of account 1", await _log.Fault());
    }

    [Fact]
    public async Task One_micro_karma_skimmed_from_one_account_is_caught()
    {
        _log.RewriteLines(Settlement, "4,am7,18,0,0,8.999999,108.999999");

        Assert.StartsWith(AtSettlement + "The gain of account 4 is 8.999999, but should be 9.000000.", await _log.Fault());
    }

    [Fact]
    public async Task Karma_made_from_nothing_in_a_balance_is_caught()
    {
        _log.RewriteLines(Settlement, "2,am7,10,0,0,9,500");

        Assert.StartsWith(AtSettlement + "The balance of account 2 is 500.000000, but should be 109.000000.", await _log.Fault());
    }

    [Fact]
    public async Task Karma_made_from_nothing_in_an_adjustment_is_caught()
    {
        var log = OneDay().Adjust(5, 50).Log;
        log.Rewrite(6, draft => draft with { Claim = supply => supply with { Pool = K(0) } });

        Assert.Equal("Wrong at entry 6 (adjustment, day 2027-03-02). The pool is 0.000000, but should be -50.000000.", await log.Fault());
    }

    [Fact]
    public async Task A_double_refund_is_caught() => Assert.Equal(
        "Wrong at entry 7 (refund, day 2027-03-02). It refunds auction \"am7\" of 2027-03-01, which entry 6 refunded already. "
        + "The first to gain twice is account 1.",
        await OneDay().Refund(Settlement, "am7").Refund(Settlement, "am7").Log.Fault());

    [Fact]
    public async Task A_rewritten_day_follows_the_rules_but_is_caught_by_an_earlier_checkpoint()
    {
        var saved = _log.Checkpoint;
        _log.RewriteLines(Settlement, "1,am7,99,1,18,9,91");

        Assert.Null(await _log.Fault());
        Assert.StartsWith("History was rewritten: the first 6 entries", await _log.Fault(saved));
    }

    [Fact]
    public async Task A_dropped_day_follows_the_rules_but_is_caught_by_an_earlier_checkpoint()
    {
        var saved = _log.Checkpoint;
        _log.Truncate(Settlement);

        Assert.Null(await _log.Fault());
        Assert.StartsWith("The earlier checkpoint signs 6 entries, but the export has only 4.", await _log.Fault(saved));
    }

    [Fact]
    public async Task A_day_dropped_from_the_middle_is_caught_without_a_checkpoint()
    {
        var log = OneDay().Settle().Settle().Log;
        log.Splice(6, _ => []);
        log.Splice(5, _ => []);

        Assert.Equal("Wrong at entry 5 (opening, day 2027-03-03). Its day is 2027-03-03, but should be 2027-03-02.", await log.Fault());
    }

    [Fact]
    public async Task The_first_of_two_faults_is_named()
    {
        var log = Crowded(600).Log;
        log.RewriteLines(Settlement, "300,am7,0.3,0,0,0,100", "500,am7,0.5,0,0,0,100");

        Assert.StartsWith(AtSettlement + "The gain of account 300 is 0.000000, but should be 0.001993.", await log.Fault());
    }
}
