using System.Runtime.CompilerServices;
using KarmaLane.Audit.Log;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Roster;

namespace KarmaLane.Audit.Replay;

/// <summary>Every account as the replay has it. Each movement is checked against the rules, and then applied.</summary>
internal sealed class Accounts
{
    // A closed account keeps what it left with, because that is the most it can return with.
    private readonly List<(Karma Balance, bool Enrolled)> _accounts = [];
    private DayBook? _book;
    private int _auctionsInBook;

    public int Count => _accounts.Count;

    public void Join(ArraySegment<Line> lines, Karma endowment)
    {
        _accounts.EnsureCapacity(lines is [.., var last] ? last.Account : 0);
        LineComparison.Expect(lines, lines.Select(line => Line.Move(line.Account, Karma.Zero, Admit(line.Account, endowment))));
    }

    public void Leave(ArraySegment<Line> lines)
    {
        LineComparison.Expect(lines, lines.Select(line => Line.Move(line.Account, BalanceOf(line.Account), Karma.Zero)));
        foreach (var line in lines) _accounts[line.Account - 1] = (BalanceOf(line.Account), Enrolled: false);
    }

    public void Adjust(ArraySegment<Line> lines)
    {
        if (lines is not [var line] || line.Net == Karma.Zero) throw Fault.Of("An adjustment should change exactly one account's balance.");
        var balance = BalanceOf(line.Account);
        Move(lines, [Line.Move(line.Account, balance, balance + line.Net)]);
    }

    public void EndSeason(ArraySegment<Line> lines, Karma endowment) => Move(
        lines,
        Enumerable.Range(1, Count)
            .Where(account => IsEnrolled(account) && BalanceOf(account) != endowment)
            .Select(account => Line.Move(account, BalanceOf(account), endowment)));

    /// <summary>Returns how many of the winners are still enrolled, and so repaid.</summary>
    public int Refund(ArraySegment<Line> lines, int[] winners, Karma price)
    {
        Move(lines, winners.Select(account => IsEnrolled(account)
            ? Line.Move(account, BalanceOf(account), BalanceOf(account) + price)
            : Line.Move(account, Karma.Zero, Karma.Zero)));
        return winners.Count(IsEnrolled);
    }

    /// <summary>A book of all enrolled accounts. One book serves day after day, with room for the roster to grow.</summary>
    public DayBook OpenBook(int auctions)
    {
        if (_book is null || _book.LastAccount < Count || _auctionsInBook != auctions) _book = new DayBook(Count + (Count / 16), auctions);
        else _book.Reset();

        _auctionsInBook = auctions;
        for (var account = 1; account <= Count; account++)
        {
            if (_accounts[account - 1] is (var balance, Enrolled: true)) _book.Enrol(account, balance);
        }

        return _book;
    }

    /// <summary>Takes the balances from lines that have been checked.</summary>
    public void Apply(ReadOnlySpan<Line> lines)
    {
        foreach (ref readonly var line in lines)
        {
            if (IsEnrolled(line.Account)) _accounts[line.Account - 1] = (line.Balance, Enrolled: true);
        }
    }

    private void Move(ReadOnlySpan<Line> lines, IEnumerable<Line> expected)
    {
        LineComparison.Expect(lines, expected);
        Apply(lines);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Karma Admit(int account, Karma endowment)
    {
        if (account > Count + 1) throw Fault.Of($"A commuter joins as account {account}, but the next new account should be {Count + 1}.");
        if (IsEnrolled(account)) throw Fault.Of($"A commuter joins as account {account}, which is enrolled already.");

        var balance = Membership.OpeningBalance(endowment, account > Count ? null : _accounts[account - 1].Balance);
        if (account > Count) _accounts.Add(default);
        _accounts[account - 1] = (balance, Enrolled: true);
        return balance;
    }

    private bool IsEnrolled(int account) => account <= Count && _accounts[account - 1].Enrolled;

    private Karma BalanceOf(int account) => IsEnrolled(account)
        ? _accounts[account - 1].Balance
        : throw Fault.Of($"There is a line for account {account}, which is not enrolled.");
}
