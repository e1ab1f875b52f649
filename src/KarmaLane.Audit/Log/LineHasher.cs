using System.Buffers.Binary;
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
    private readonly TreeHasher _tree = new();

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
        return _tree.Fold(level[..HashLeaves(page, level)]);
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
        for (var i = 0; i < count; i++) leaves[i] = _tree.Leaf(salts.Slice(i * SaltLength, SaltLength), page[lines[i]]);
        return count;
    }

    public void Dispose()
    {
        _cipher.Dispose();
        _tree.Dispose();
    }
}
