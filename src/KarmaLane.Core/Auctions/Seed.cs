using System.Security.Cryptography;

namespace KarmaLane.Core.Auctions;

/// <summary>The secret behind a day's lot. Its hash is published when the day opens, and the seed when it settles.</summary>
public sealed class Seed
{
    public const int Length = 32;

    private readonly byte[] _bytes;

    public Seed(ReadOnlySpan<byte> bytes)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(bytes.Length, Length);
        _bytes = bytes.ToArray();
    }

    public string Hex => Convert.ToHexStringLower(_bytes);

    public string Hash => Convert.ToHexStringLower(SHA256.HashData(_bytes));

    internal ReadOnlySpan<byte> Bytes => _bytes;

    public static Seed FromHex(string hex) => new(Convert.FromHexString(hex));
}
