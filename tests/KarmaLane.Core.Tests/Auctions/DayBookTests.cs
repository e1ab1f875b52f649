using CsCheck;
using KarmaLane.Core.Auctions;
using static KarmaLane.Core.Tests.Given;

namespace KarmaLane.Core.Tests.Auctions;

public class DayBookTests
{
    private const int Auctions = 3;

    // Small amounts half of the time, so that ties and bids above the balance are common.
    private static readonly Gen<Karma> Amounts = Gen.OneOf(Gen.Long[0, 4], Gen.Long[0, 300_000_000]).Select(micro => new Karma(micro));

    private static readonly Gen<Day> Days =
        from people in Gen.Select(Amounts, Gen.Int[-1, Auctions - 1], Amounts).Array[1, 40]
        from capacities in Gen.Int[0, 8].Array[Auctions]
        from to in Gen.Enum<Recipients>()
        from ceiling in Amounts.Nullable()
        from pool in Gen.Long[-50_000_000, 50_000_000]
        select new Day(people, capacities, new Redistribution(to, ceiling, null), new Karma(pool));

    [Fact]
    public void Karma_is_conserved_and_no_account_goes_negative() => Days.Holds(day =>
    {
        var (stakes, payout) = day.Settle(day.Accounts);

        Assert.Equal(day.People.Sum(each => each.Balance.Micro) + day.Pool.Micro, stakes.Sum(each => each.Closing.Micro) + payout.Pool.Micro);
        Assert.All(stakes, stake => Assert.True(stake.Paid <= stake.Bid && stake.Bid <= stake.Opening && stake.Gained >= Karma.Zero));
        Assert.True(payout.Recipients == 0 || payout.Pool.Micro < payout.Recipients);
    });

    [Fact]
    public void The_order_of_the_roster_and_of_bids_never_changes_a_result() =>
        Days.SelectMany(day => Gen.Shuffle(day.Accounts).Select(order => (day, order))).Holds(each =>
        {
            var (expected, actual) = (each.day.Settle(each.day.Accounts), each.day.Settle(each.order));

            Assert.Equal(expected.Stakes, actual.Stakes);
            Assert.Equal(expected.Payout, actual.Payout);
        });

    [Fact]
    public void A_book_that_is_reset_keeps_nothing_of_the_day_before() => Gen.Select(Days, Days).Holds(days =>
    {
        var (yesterday, today) = days;
        var book = new DayBook(lastAccount: 40, Auctions);
        yesterday.Settle(yesterday.Accounts, book);
        book.Reset();

        Assert.Equal(today.Settle(today.Accounts).Stakes, today.Settle(today.Accounts, book).Stakes);
    });

    [Fact]
    public void A_bid_needs_an_enrolled_account_that_has_not_bid_and_an_amount_of_0_or_more()
    {
        var book = new DayBook(lastAccount: 3, auctions: 1);
        book.Enrol(1, K(10));
        book.Enrol(2, K(10));
        book.Place(1, 0, K(1));

        Assert.Throws<InvalidOperationException>(() => book.Place(1, 0, K(2)));
        Assert.Throws<InvalidOperationException>(() => book.Place(2, 0, K(-1)));
        Assert.Throws<InvalidOperationException>(() => book.Place(3, 0, K(1)));
    }

    private sealed record Day((Karma Balance, int Auction, Karma Bid)[] People, int[] Capacities, Redistribution Redistribution, Karma Pool)
    {
        public int[] Accounts => [.. Enumerable.Range(1, People.Length)];

        public (Stake[] Stakes, Payout Payout) Settle(int[] order, DayBook? book = null)
        {
            book ??= new DayBook(People.Length, Auctions);
            foreach (var account in order) book.Enrol(account, People[account - 1].Balance);
            foreach (var account in order.Where(account => People[account - 1].Auction >= 0))
            {
                book.Place(account, People[account - 1].Auction, People[account - 1].Bid);
            }

            var (_, payout) = book.ClearAndSettle(Capacities, Given.Seed, Redistribution, Pool);
            return ([.. Accounts.Select(account => book[account])], payout);
        }
    }
}
