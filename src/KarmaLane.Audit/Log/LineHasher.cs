using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Security.Cryptography;
using KarmaLane.Audit.Proofs;

namespace KarmaLane.Audit.Log;

/// <summary>
/// Hashes an entry's lines, each behind its own salt, so that the hashes in a receipt give away nothing of other lines.
/// A salt is the account number, as one big-endian block, enciphered with AES-256 under the entry's salt key.
/// </summary>
internal sealed class LineHasher : IDisposable
{
    public const int SaltLength = 16;

    private readonly Aes _cipher = Aes.Create();
    private readonly LaneHasher _lanes = new();

    public LineHasher(byte[] saltKey) => _cipher.Key = saltKey;

    public byte[] SaltOf(int account)
    {
        Span<byte> block = stackalloc byte[SaltLength];
        BinaryPrimitives.WriteInt128BigEndian(block, account);
        return _cipher.EncryptEcb(block, PaddingMode.None);
    }

    public Hash RootOf(ReadOnlySpan<byte> page)
    {
        Span<Hash> level = stackalloc Hash[LinePage.Capacity];
        level = level[..HashLeaves(page, level)];
        while (level.Length > 1) level = Parents(level);
        return level[0];
    }

    /// <summary>Fills <paramref name="leaves"/> with a page's leaf hashes, and returns how many there are.</summary>
    public int HashLeaves(ReadOnlySpan<byte> page, Span<Hash> leaves)
    {
        Span<Range> lines = stackalloc Range[LinePage.Capacity];
        Span<byte> salts = stackalloc byte[LinePage.Capacity * SaltLength];
        var count = 0;
        foreach (var line in page[..^1].Split((byte)'\n'))
        {
            BinaryPrimitives.WriteInt128BigEndian(salts[(count * SaltLength)..], LineParser.AccountOf(page[line]));
            lines[count++] = line;
        }

        // Each block is a separate use of the cipher as a keyed function; no message is being hidden.
        salts = salts[..(count * SaltLength)];
        _cipher.EncryptEcb(salts, salts, PaddingMode.None);
        for (var first = 0; first < count; first += LaneHasher.Lanes)
        {
            var group = leaves[first..Math.Min(count, first + LaneHasher.Lanes)];
            for (var lane = 0; lane < group.Length; lane++)
            {
                var line = page[lines[first + lane]];
                var salt = salts.Slice((first + lane) * SaltLength, SaltLength);
                TreeHasher.WriteLeaf(salt, line, _lanes.Message(lane, 1 + SaltLength + line.Length));
            }

            _lanes.Digest(group);
        }

        return count;
    }

    public void Dispose() => _cipher.Dispose();

    /// <summary>Overwrites a level of the tree with the one above it. An odd node is carried up unchanged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Hash> Parents(Span<Hash> level)
    {
        var pairs = level.Length / 2;
        for (var first = 0; first < pairs; first += LaneHasher.Lanes)
        {
            var group = level[first..Math.Min(pairs, first + LaneHasher.Lanes)];
            for (var lane = 0; lane < group.Length; lane++)
            {
                var left = 2 * (first + lane);
                TreeHasher.WriteNode(level[left], level[left + 1], _lanes.Message(lane, TreeHasher.NodeLength));
            }

            _lanes.Digest(group);
        }

        level[pairs] = level[^1];
        return level[..(level.Length - pairs)];
    }
}
