using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using KarmaLane.Audit.Export;
using KarmaLane.Core;

namespace KarmaLane.Audit.Log;

/// <summary>
/// Reads lines in exactly the form that <see cref="Line.Write"/> gives them. It keeps one string for each auction.
/// Code that runs for each line is optimised from its first call, because an audit is over before the runtime would get to it.
/// </summary>
public sealed class LineParser
{
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _auctions =
        new HashSet<string>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <exception cref="FormatException">A line is not in its one right form.</exception>
    public List<Line> ParsePage(ReadOnlySpan<byte> page)
    {
        var lines = new List<Line>(LinePage.Capacity);
        foreach (var range in page[..^1].Split((byte)'\n')) lines.Add(Parse(page[range]));
        return lines;
    }

    /// <inheritdoc cref="ParsePage"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Line Parse(ReadOnlySpan<byte> text)
    {
        var account = AccountOf(Take(ref text));
        var auction = Take(ref text);
        var bid = Take(ref text);
        var won = Take(ref text);
        if (auction.IsEmpty != bid.IsEmpty || won is not [(byte)'0' or (byte)'1']) throw Malformed();
        return new Line(
            account, auction.IsEmpty ? null : AuctionOf(auction), bid.IsEmpty ? Karma.Zero : Amount(bid), won[0] == '1',
            Amount(Take(ref text)), Amount(Take(ref text)), Amount(text));
    }

    /// <summary>The account that a line starts with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static int AccountOf(ReadOnlySpan<byte> line) =>
        line is [>= (byte)'1' and <= (byte)'9', ..] && Utf8Parser.TryParse(line, out int account, out var used)
        && (used == line.Length || line[used] == ',')
            ? account
            : throw Malformed();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> Take(scoped ref ReadOnlySpan<byte> text)
    {
        var comma = text.IndexOf((byte)',');
        if (comma < 0) throw Malformed();
        var field = text[..comma];
        text = text[(comma + 1)..];
        return field;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Karma Amount(ReadOnlySpan<byte> text)
    {
        var point = text.Length - 7;
        if (point is < 1 or > 13 || text[point] != '.' || (point > 1 && text[0] == '0')) throw Malformed();
        var micro = 0UL;
        for (var i = 0; i < text.Length; i++)
        {
            if (i == point) continue;
            var digit = (uint)(text[i] - '0');
            micro = digit <= 9 ? (micro * 10) + digit : throw Malformed();
        }

        return micro <= long.MaxValue ? new Karma((long)micro) : throw Malformed();
    }

    private static FormatException Malformed() => new($"A line must read {ExportFormat.LinesHeader}.");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private string AuctionOf(ReadOnlySpan<byte> ascii)
    {
        if (ascii.Length > Limits.SchemeOrAuctionId) throw Malformed();
        Span<char> id = stackalloc char[ascii.Length];
        Encoding.ASCII.GetChars(ascii, id);
        if (_auctions.TryGetValue(id, out var known)) return known;

        var auction = id.ToString();
        if (Text.FaultInId(auction) is not null) throw Malformed();
        if (_auctions.Set.Count < Limits.Auctions) _auctions.Set.Add(auction);
        return auction;
    }
}
