using System.Security.Cryptography;
using System.Text.Json;
using KarmaLane.Core.Json;

namespace KarmaLane.Audit.Log;

/// <summary>Who made an entry, and why. It is for auditors, so the public entry holds only a keyed hash of it.</summary>
public sealed record Note(string Author, string? Reason = null)
{
    public static Note Parse(ReadOnlySpan<byte> note) =>
        JsonSerializer.Deserialize<Note>(note, KarmaJson.Options) ?? throw new JsonException("A note cannot be null.");

    public static string Hash(ReadOnlySpan<byte> saltKey, ReadOnlySpan<byte> note) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(saltKey, note));

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, KarmaJson.Options);
}
