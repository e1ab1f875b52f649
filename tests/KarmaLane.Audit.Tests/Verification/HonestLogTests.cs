using CsCheck;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Tests.City;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;
using NodaTime;
using static KarmaLane.Audit.Tests.City.TestCity;

namespace KarmaLane.Audit.Tests.Verification;

public class HonestLogTests
{
    [Fact]
    public async Task An_eventful_scheme_verifies_and_is_summed_up()
    {
        var summary = (await Stories.Eventful().Log.Verify()).Value;

        // The pool takes 91 − 100 from the leaver, repays 18, keeps 9 from the return, nets 9.499999 and is paid 7.
        Assert.Equal(new Supply(6, K(600), K(601.500001m), K(-1.500001m)), summary.Supply);
        Assert.Equal(
            (15, 2, Monday.PlusDays(1), 1, 2),
            (summary.Checkpoint.Size, summary.Days, summary.LastDay, summary.Refunds, summary.Adjustments));
        Assert.Contains("600.000000 issued: 601.500001 held, -1.500001 in the pool", summary.InWords());
    }

    [Fact]
    public async Task A_new_scheme_verifies() => Assert.Equal(0, (await new TestCity().Log.Verify()).Value.Days);

    [Fact]
    public async Task A_draft_may_change_anything_and_move_its_open_day_either_way()
    {
        var city = new TestCity()
            .Amend(RulesOf(Scheme with { FirstDay = Monday.PlusDays(12), Endowment = K(50) }))
            .Amend(RulesOf(Scheme with { FirstDay = Monday.PlusDays(-7) }))
            .Settle()
            .Amend(RulesOf(Scheme with { FirstDay = Monday.PlusDays(-14), Endowment = K(7) }))
            .Join(1).Settle();

        var summary = (await city.Log.Verify()).Value;

        Assert.Equal((Monday.PlusDays(-6), K(7)), (summary.LastDay, summary.Supply.Issued));
    }

    [Fact]
    public async Task After_an_outage_a_window_that_is_over_clears_with_no_places()
    {
        var city = new TestCity { Delay = Duration.FromHours(3) }.Join(1, 2).Settle((1, "am7", 5), (2, "am8", 5));

        Assert.Equal([0, 1], ((DaySettled)city.Log[Stories.Settlement].Entry.Event).Auctions.Select(auction => auction.Capacity));
        Assert.Null(await city.Log.Fault());
    }

    [Fact]
    public async Task A_manual_day_may_close_before_its_cut_off() =>
        Assert.Null(await new TestCity(Scheme with { Clock = Clock.Manual }) { Delay = -Duration.FromDays(9) }.Join(1).Settle().Log.Fault());

    [Theory]
    [InlineData(256)]
    [InlineData(257)]
    [InlineData(33_000)]
    public async Task Entries_of_many_pages_verify(int commuters) =>
        Assert.Equal(commuters, (await Stories.Crowded(commuters).Log.Verify()).Value.Supply.Commuters);

    [Fact]
    public void Any_honest_history_verifies_and_extends_its_past() => Gen.Int.Holds(
        seed =>
        {
            var (random, city) = (new Random(seed), new TestCity());
            var earlier = city.Log.Checkpoint;
            for (var step = 0; step < 40; step++)
            {
                Act(city, random);
                if (random.Next(10) == 0) earlier = city.Log.Checkpoint;
            }

            Assert.Null(city.Log.Fault(earlier).GetAwaiter().GetResult());
        },
        count: 100);

    private static void Act(TestCity city, Random random)
    {
        var drafts = Enumerable.Range(0, city.Log.Count).Select(index => city.Log[index].Draft).ToList();
        var accounts = drafts.SelectMany(draft => draft.Lines).Select(line => line.Account).DefaultIfEmpty().Max();
        var someone = city.Balances.Keys.Skip(random.Next(city.Balances.Count)).FirstOrDefault();
        var past = random.Next(drafts.Count);
        var auction = random.GetItems(["am7", "am8"], 1)[0];
        var to = (Recipients)random.Next(3);
        _ = random.Next(10) switch
        {
            0 or 1 => city.Join(Enumerable.Range(1, accounts + random.Next(1, 4)).Except([.. city.Balances.Keys])),
            2 when someone > 0 => city.Leave(someone),
            3 when someone > 0 => city.Adjust(someone, city.Balances[someone] > K(50) ? -50 : 120),
            4 => city.Override(city.Day.PlusDays(random.Next(3)), random.Next(4) == 0 ? "gone" : auction, random.Next(4)),
            5 => city.Amend(city.Latest with
            {
                Redistribution = new(to, random.Next(2) == 0 ? null : K(105), to == Recipients.Nobody ? random.Next(1, 4) : null),
                Holidays = [city.Day.PlusDays(random.Next(3))],
                Auctions = [.. city.Latest.Auctions.Reverse()],
            }),
            6 or 7 when drafts[past].Event is DaySettled
                && !drafts.Any(draft => draft.Event is Refunded made && made.Date == drafts[past].Day) =>
                city.Refund(past, auction),
            8 => city.ReplaceKey((byte)random.Next(3)),
            _ => city.Settle([.. city.Balances.Keys.Where(_ => random.Next(4) > 0)
                .Select(each => (each, random.Next(2) == 0 ? "am7" : "am8", random.Next(4) * 31m))]),
        };
    }
}
