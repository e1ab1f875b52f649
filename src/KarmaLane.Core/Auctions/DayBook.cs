using System.Runtime.CompilerServices;

namespace KarmaLane.Core.Auctions;

/// <param name="Pool">What stays in the pool after the dividend.</param>
public readonly record struct Payout(Karma Paid, int Recipients, Karma Dividend, Karma Pool);

/// <summary>
/// Settles one day. The service, the lab and the verifier all do the same: enrol each account, place its bid,
/// clear each of <see cref="BidsByAuction"/>, and <see cref="Settle"/>. A book can be reset and used again.
/// </summary>
public sealed class DayBook(int lastAccount, int auctions)
{
    private readonly Stake[] _stakes = new Stake[lastAccount + 1];
    private readonly int[] _bidders = new int[auctions];
    private Bid[] _bids = [];

    public int LastAccount => _stakes.Length - 1;

    public ref readonly Stake this[int account] => ref _stakes[account];

    public int BiddersIn(int auction) => _bidders[auction];

    public void Reset()
    {
        Array.Clear(_stakes);
        Array.Clear(_bidders);
    }

    public void Enrol(int account, Karma balance) => (_stakes[account].Enrolled, _stakes[account].Opening) = (true, balance);

    /// <summary>A bid counts as at most the balance, which an adjustment may have lowered since it was placed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int account, int auction, Karma amount)
    {
        ref var stake = ref _stakes[account];
        if (!stake.Enrolled || stake.HasBid || amount < Karma.Zero) throw BadBid(account);
        stake.BidIn(auction, Karma.Min(amount, stake.Opening));
        _bidders[auction]++;
    }

    public Memory<Bid>[] BidsByAuction()
    {
        if (_bids.Length == 0) _bids = new Bid[LastAccount];
        var books = new Memory<Bid>[_bidders.Length];
        var next = new int[_bidders.Length];
        for (int auction = 0, start = 0; auction < books.Length; start += _bidders[auction++])
        {
            books[auction] = _bids.AsMemory(start, _bidders[auction]);
            next[auction] = start;
        }

        for (var account = 1; account < _stakes.Length; account++)
        {
            if (_stakes[account].Auction is { } auction) _bids[next[auction]++] = new Bid(account, _stakes[account].Bid);
        }

        return books;
    }

    /// <summary>Takes the payments of all auctions into the pool, and shares it out as one dividend.</summary>
    public Payout Settle(ReadOnlySpan<Clearing> clearings, Redistribution redistribution, Karma pool)
    {
        var paid = Karma.Zero;
        foreach (var clearing in clearings) paid += Charge(clearing);
        pool += paid;

        var recipients = 0;
        foreach (ref var stake in _stakes.AsSpan())
        {
            stake.Recipient = stake.Enrolled && redistribution.Includes(stake.HasBid, stake.Opening);
            recipients += stake.Recipient ? 1 : 0;
        }

        var dividend = pool > Karma.Zero && recipients > 0 ? pool / recipients : Karma.Zero;
        foreach (ref var stake in _stakes.AsSpan()) stake.Gained = stake.Recipient ? dividend : Karma.Zero;
        return new Payout(paid, recipients, dividend, pool - (dividend * recipients));
    }

    /// <summary>Clears every auction here and now, then settles.</summary>
    public (Clearing[] Clearings, Payout Payout) ClearAndSettle(
        IReadOnlyList<int> capacities, Seed seed, Redistribution redistribution, Karma pool)
    {
        Clearing[] clearings = [.. BidsByAuction().Select((bids, auction) => Clearing.Of(bids, capacities[auction], seed))];
        return (clearings, Settle(clearings, redistribution, pool));
    }

    private static InvalidOperationException BadBid(int account) =>
        new($"Account {account} is not enrolled, has bid already, or bids less than nothing.");

    private Karma Charge(Clearing clearing)
    {
        var price = clearing.Price ?? Karma.Zero;
        foreach (var winner in clearing.Winners.Span)
        {
            _stakes[winner.Account].Won = true;
            _stakes[winner.Account].Paid = price;
        }

        return price * clearing.Winners.Length;
    }
}
