using KarmaLane.Audit.Proofs;

namespace KarmaLane.Audit.Log;

/// <summary>
/// A run of an entry's lines, each ending in a line feed. Pages hold a power of two of them, so a page's root is a node of
/// the tree over all the lines, and a receipt needs one page's text and only the roots of the others.
/// </summary>
public sealed record LinePage(int FirstAccount, int LastAccount, byte[] Text, Hash Root)
{
    public const int Capacity = 256;

    internal const int MaxLength = Capacity * (Line.MaxLength + 1);

    public static LinePage[] Paginate(ReadOnlyMemory<Line> lines, byte[] saltKey)
    {
        var pages = new LinePage[(lines.Length + Capacity - 1) / Capacity];
        if (pages.Length == 0) return pages;

        Parallel.For(
            0, pages.Length, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            () => new LineHasher(saltKey),
            (page, _, hasher) =>
            {
                var start = page * Capacity;
                pages[page] = Of(lines.Span.Slice(start, Math.Min(Capacity, lines.Length - start)), hasher);
                return hasher;
            },
            hasher => hasher.Dispose());
        return pages;
    }

    private static LinePage Of(ReadOnlySpan<Line> lines, LineHasher hasher)
    {
        Span<byte> text = stackalloc byte[lines.Length * (Line.MaxLength + 1)];
        var length = 0;
        foreach (var line in lines)
        {
            length += line.Write(text[length..]);
            text[length++] = (byte)'\n';
        }

        return new LinePage(lines[0].Account, lines[^1].Account, text[..length].ToArray(), hasher.RootOf(text[..length]));
    }
}
