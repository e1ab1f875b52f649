using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;

namespace KarmaLane.Audit.Log;

/// <summary>What one entry did to one account, stored as <c>account,auction,bid,won,paid,gained,balance</c>.</summary>
/// <param name="Auction">Null unless this is a settlement in which the account bid.</param>
/// <param name="Balance">The balance after the entry.</param>
public readonly record struct Line(int Account, string? Auction, Karma Bid, bool Won, Karma Paid, Karma Gained, Karma Balance)
{
    public const int MaxLength = 10 + Limits.SchemeOrAuctionId + (4 * Karma.MaxLength) + 8;

    public Karma Net => Gained - Paid;

    /// <summary>A line outside any auction, which takes an account from one balance to another.</summary>
    public static Line Move(int account, Karma from, Karma to) => to >= from
        ? new(account, null, Karma.Zero, false, Karma.Zero, to - from, to)
        : new(account, null, Karma.Zero, false, from - to, Karma.Zero, to);

    /// <summary>The lines of a settled day: one for each bidder and recipient.</summary>
    public static ReadOnlyMemory<Line> Of(DayBook book, IReadOnlyList<string> auctions)
    {
        var lines = new Line[book.LastAccount];
        var count = 0;
        for (var account = 1; account <= book.LastAccount; account++)
        {
            if (Of(book, account, auctions) is { } line) lines[count++] = line;
        }

        return lines.AsMemory(0, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static Line? Of(DayBook book, int account, IReadOnlyList<string> auctions)
    {
        ref readonly var stake = ref book[account];
        if (!stake.HasBid && !stake.Recipient) return null;
        var auction = stake.Auction is { } index ? auctions[index] : null;
        return new Line(account, auction, stake.Bid, stake.Won, stake.Paid, stake.Gained, stake.Closing);
    }

    /// <summary>Writes the line without its line feed, and returns its length.</summary>
    public int Write(Span<byte> utf8)
    {
        Utf8Formatter.TryFormat(Account, utf8, out var length);
        utf8[length++] = (byte)',';
        length += Encoding.ASCII.GetBytes(Auction, utf8[length..]);
        utf8[length++] = (byte)',';
        if (Auction is not null) length += Bid.Write(utf8[length..]);
        utf8[length++] = (byte)',';
        utf8[length++] = (byte)(Won ? '1' : '0');
        foreach (var amount in (ReadOnlySpan<Karma>)[Paid, Gained, Balance])
        {
            utf8[length++] = (byte)',';
            length += amount.Write(utf8[length..]);
        }

        return length;
    }

    public override string ToString()
    {
        Span<byte> utf8 = stackalloc byte[MaxLength];
        return Encoding.ASCII.GetString(utf8[..Write(utf8)]);
    }
}
