using System.Buffers.Binary;
using System.Security.Cryptography;

namespace KarmaLane.Core.Auctions;

internal static class TieBreak
{
    /// <summary>Orders equal bids by lot: the lowest ticket wins, and a ticket is the seed's HMAC of the account.</summary>
    public static void Draw(Span<Bid> tied, Seed seed)
    {
        using var hmac = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, seed.Bytes);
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
