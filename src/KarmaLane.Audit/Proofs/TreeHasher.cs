using System.Security.Cryptography;

namespace KarmaLane.Audit.Proofs;

/// <summary>The leaf and node hashes of RFC 9162, section 2.1.1. Reusing one hash context is faster than one-shot calls.</summary>
public sealed class TreeHasher : IDisposable
{
    private const int StackLimit = 256;

    private readonly IncrementalHash _sha256 = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);

    public Hash Leaf(ReadOnlySpan<byte> data) => Leaf([], data);

    public Hash Leaf(ReadOnlySpan<byte> salt, ReadOnlySpan<byte> data)
    {
        var length = 1 + salt.Length + data.Length;
        var input = length <= StackLimit ? stackalloc byte[length] : new byte[length];
        input[0] = 0;
        salt.CopyTo(input[1..]);
        data.CopyTo(input[(1 + salt.Length)..]);
        return Digest(input);
    }

    public Hash Node(Hash left, Hash right)
    {
        Span<byte> input = stackalloc byte[1 + (2 * Hash.Length)];
        input[0] = 1;
        left.CopyTo(input[1..]);
        right.CopyTo(input[(1 + Hash.Length)..]);
        return Digest(input);
    }

    /// <summary>The root over these leaf hashes, which it overwrites. An odd node is carried up a level unchanged.</summary>
    public Hash Fold(Span<Hash> level)
    {
        if (level.IsEmpty) return Digest([]);
        for (; level.Length > 1; level = level[..((level.Length + 1) / 2)])
        {
            for (var i = 0; i < level.Length; i += 2) level[i / 2] = i + 1 < level.Length ? Node(level[i], level[i + 1]) : level[i];
        }

        return level[0];
    }

    public void Dispose() => _sha256.Dispose();

    private Hash Digest(ReadOnlySpan<byte> input)
    {
        Span<byte> digest = stackalloc byte[Hash.Length];
        _sha256.AppendData(input);
        _sha256.GetHashAndReset(digest);
        return new Hash(digest);
    }
}
