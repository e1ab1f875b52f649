using System.Buffers.Binary;
using System.Security.Cryptography;
using CsCheck;
using KarmaLane.Core.Auctions;

namespace KarmaLane.Core.Tests.Auctions;

public class ClearingTests
{
    [Fact]
    public void Winners_pay_the_highest_losing_bid()
    {
        var clearing = Clearing.Of(BidsOf([30, 10, 25, 18]), capacity: 2, Given.Seed);

        Assert.Equal([1, 3], WinnersOf(clearing));
        Assert.Equal(new Karma(18), clearing.Price);
    }

    [Fact]
    public void Selection_agrees_with_a_sort_whatever_the_ties_and_the_order_of_arrival() => (
        from most in Gen.OneOf(0L, 3, 50, long.MaxValue)
        from amounts in Gen.Long[0, most].Array[2, 120]
        from capacity in Gen.Int[1, amounts.Length - 1]
        from bids in Gen.Shuffle(BidsOf(amounts))
        select (bids, capacity)).Holds(each => AssertAgreesWithSort(each.bids, each.capacity));

    [Theory]
    [InlineData(4_096, 3)]
    [InlineData(4_223, 1_000)]
    [InlineData(12_000, 1_000_000)]
    public void Selection_agrees_with_a_sort_in_an_auction_large_enough_to_be_sampled(int count, int levels)
    {
        var random = new Random(count);
        long[] amounts = [.. Enumerable.Range(0, count).Select(_ => random.Next(levels))];

        foreach (var capacity in new[] { 1, count / 5, count / 2, count - 1 }) AssertAgreesWithSort(BidsOf(amounts), capacity);
    }

    [Theory]
    [InlineData("rising")]
    [InlineData("falling")]
    [InlineData("peaked")]
    [InlineData("sawtooth")]
    public void Selection_agrees_with_a_sort_on_patterned_bids(string pattern)
    {
        const int Count = 5_000;
        long[] amounts = [.. Enumerable.Range(0, Count).Select(i => pattern switch
        {
            "rising" => i,
            "falling" => Count - i,
            "peaked" => Math.Min(i, Count - i),
            _ => i % 7,
        })];

        foreach (var capacity in new[] { 1, Count / 5, Count - 1 }) AssertAgreesWithSort(BidsOf(amounts), capacity);
    }

    [Fact]
    public void Bids_arranged_to_defeat_every_pivot_still_clear_rightly()
    {
        // Gives two of the three bids that pick the pivot the lowest amounts left, so that each round sets only them aside.
        const int Count = 500;
        var amounts = Enumerable.Range(Count, Count).Select(amount => (long)amount).ToArray();
        var open = Enumerable.Range(0, Count).ToArray();
        for (var lowest = 0; lowest < 200; lowest += 2)
        {
            (amounts[open[open.Length / 4]], amounts[open[open.Length / 2]]) = (lowest, lowest + 1);
            open = [.. open.Where(bid => amounts[bid] >= Count)];
        }

        AssertAgreesWithSort(BidsOf(amounts), capacity: 20);
    }

    private static void AssertAgreesWithSort(Bid[] bids, int capacity)
    {
        var sorted = bids.OrderByDescending(bid => bid.Amount.Micro).ThenBy(TicketOf, StringComparer.Ordinal).ToList();

        var clearing = Clearing.Of(bids, capacity, Given.Seed);

        Assert.Equal(sorted[capacity].Amount, clearing.Price);
        Assert.Equal(sorted.Take(capacity).Select(bid => bid.Account).Order(), WinnersOf(clearing));
    }

    private static string TicketOf(Bid bid)
    {
        var account = new byte[8];
        BinaryPrimitives.WriteInt64BigEndian(account, bid.Account);
        return Convert.ToHexString(HMACSHA256.HashData(Convert.FromHexString(Given.Seed.Hex), account));
    }

    private static Bid[] BidsOf(long[] amounts) => [.. amounts.Select((micro, index) => new Bid(index + 1, new Karma(micro)))];

    private static IEnumerable<int> WinnersOf(Clearing clearing) => clearing.Winners.ToArray().Select(bid => bid.Account).Order();
}
