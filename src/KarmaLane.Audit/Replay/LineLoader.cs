using System.Text;
using KarmaLane.Audit.Export;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Proofs;
using KarmaLane.Core;

namespace KarmaLane.Audit.Replay;

/// <summary>Parses and hashes an entry's pages on every core, a batch at a time. Its buffers serve one entry after another.</summary>
internal sealed class LineLoader
{
    private const int BatchPages = 128;

    private readonly byte[]?[] _texts = new byte[BatchPages][];
    private readonly int[] _lengths = new int[BatchPages];
    private readonly string?[] _malformed = new string[BatchPages];
    private Line[] _lines = [];

    /// <summary>The lines, which are valid until the next call, and their root in hex.</summary>
    /// <param name="nextPage">Gives the next page, which should hold so many lines.</param>
    public (ArraySegment<Line> Lines, string? Root) Load(int count, byte[] saltKey, Func<int, ReadOnlyMemory<byte>> nextPage)
    {
        if (count is < 0 or > Limits.Accounts) throw Fault.Of($"It has {count} lines, but an entry has from 0 to {Limits.Accounts}.");
        if (count > _lines.Length) _lines = new Line[count + (count / 8)];

        var lines = new ArraySegment<Line>(_lines, 0, count);
        var roots = new Hash[(count + LinePage.Capacity - 1) / LinePage.Capacity];
        for (var first = 0; first < roots.Length; first += BatchPages)
        {
            var pages = Math.Min(BatchPages, roots.Length - first);
            for (var slot = 0; slot < pages; slot++) Keep(slot, nextPage(PageOf(lines, first + slot).Length).Span);
            LoadBatch(lines, roots, first, pages, saltKey);
        }

        CheckOrder(lines);
        return (lines, count == 0 ? null : MerkleTree.Root(roots).ToHex());
    }

    private static Span<Line> PageOf(Span<Line> lines, int page) =>
        lines[(page * LinePage.Capacity)..Math.Min(lines.Length, (page + 1) * LinePage.Capacity)];

    private static void CheckOrder(ReadOnlySpan<Line> lines)
    {
        var last = 0;
        foreach (ref readonly var line in lines)
        {
            if (line.Account <= last) throw Fault.Of($"Account {line.Account} follows account {last}, but accounts should ascend.");
            if (line.Account > Limits.Accounts) throw Fault.Of($"Account {line.Account} is past the limit of {Limits.Accounts}.");
            last = line.Account;
        }
    }

    /// <summary>Returns the first row that is not a line, if any.</summary>
    private static string? Parse(ReadOnlySpan<byte> text, Span<Line> lines, LineParser parser)
    {
        foreach (ref var line in lines)
        {
            var length = text.IndexOf((byte)'\n');
            try
            {
                line = parser.Parse(text[..length]);
            }
            catch (FormatException)
            {
                return Encoding.UTF8.GetString(text[..length]);
            }

            text = text[(length + 1)..];
        }

        return null;
    }

    private void Keep(int slot, ReadOnlySpan<byte> page)
    {
        page.CopyTo(_texts[slot] ??= new byte[LinePage.MaxLength]);
        _lengths[slot] = page.Length;
    }

    private void LoadBatch(ArraySegment<Line> lines, Hash[] roots, int first, int pages, byte[] saltKey)
    {
        Parallel.For(
            0, pages, new ParallelOptions { MaxDegreeOfParallelism = Math.Min(pages, Environment.ProcessorCount) },
            () => (Parser: new LineParser(), Hasher: new LineHasher(saltKey)),
            (slot, _, worker) =>
            {
                var text = _texts[slot].AsSpan(0, _lengths[slot]);
                _malformed[slot] = Parse(text, PageOf(lines, first + slot), worker.Parser);
                if (_malformed[slot] is null) roots[first + slot] = worker.Hasher.RootOf(text);
                return worker;
            },
            worker => worker.Hasher.Dispose());

        if (_malformed.Take(pages).FirstOrDefault(row => row is not null) is { } malformed)
        {
            throw Fault.Of($"The line {Text.Quote(malformed)} is not of the form {ExportFormat.LinesHeader}.");
        }
    }
}
