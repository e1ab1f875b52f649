using System.Buffers.Binary;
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

    public static Seed FromHex(string hex) => new(Convert.FromHexString(hex));

    /// <summary>Orders equal bids by their tickets, lowest first.</summary>
    internal void Draw(Span<Bid> tied)
    {
        using var hmac = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, _bytes);
        Span<byte> account = stackalloc byte[sizeof(long)];
        Span<byte> digest = stackalloc byte[HMACSHA256.HashSizeInBytes];
        var tickets = new (UInt128 High, UInt128 Low)[tied.Length];
        for (var i = 0; i < tied.Length; i++)
        {
            BinaryPrimitives.WriteInt64BigEndian(account, tied[i].Account);
            hmac.AppendData(account);
            hmac.GetHashAndReset(digest);
            tickets[i] = (BinaryPrimitives.ReadUInt128BigEndian(digest), BinaryPrimitives.ReadUInt128BigEndian(digest[16..]));
        }

        tickets.AsSpan().Sort(tied);
    }
}
