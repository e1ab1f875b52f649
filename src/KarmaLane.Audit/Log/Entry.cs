using System.Security.Cryptography;
using System.Text.Json;
using KarmaLane.Core;
using KarmaLane.Core.Json;
using NodaTime;

namespace KarmaLane.Audit.Log;

/// <summary>One public leaf of a scheme's log. It holds totals, and hashes of what only auditors may see.</summary>
/// <param name="Day">The service day that was open.</param>
/// <param name="Supply">The supply after this entry.</param>
/// <param name="LinesRoot">The Merkle root of its salted lines, in hex, or null when it has none.</param>
public sealed record Entry(
    long Index, Instant At, LocalDate Day, LogEvent Event, Supply Supply, int Lines, string? LinesRoot, string NoteHash)
{
    public static Entry Parse(ReadOnlySpan<byte> body) =>
        JsonSerializer.Deserialize<Entry>(body, KarmaJson.Options) ?? throw new JsonException("An entry cannot be null.");

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, KarmaJson.Options);
}

/// <summary>Who made an entry, and why. It is for auditors, so the public entry holds only a keyed hash of it.</summary>
public sealed record Note(string Author, string? Reason = null)
{
    public static Note Parse(ReadOnlySpan<byte> note) =>
        JsonSerializer.Deserialize<Note>(note, KarmaJson.Options) ?? throw new JsonException("A note cannot be null.");

    public static string Hash(ReadOnlySpan<byte> saltKey, ReadOnlySpan<byte> note) =>
        Convert.ToHexStringLower(HMACSHA256.HashData(saltKey, note));

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, KarmaJson.Options);
}

/// <summary>An entry's exact bytes, with the secret that salts its lines and its note.</summary>
public sealed record StoredEntry(byte[] Body, byte[] SaltKey, byte[] Note)
{
    public const int SaltKeyLength = 32;

    /// <summary>Makes the next entry of a log, and the pages of its lines, which must be in order of account.</summary>
    public static (Entry Entry, StoredEntry Stored, LinePage[] Pages) Compose(
        long index, Instant at, LocalDate day, LogEvent happened, Supply supply, ReadOnlyMemory<Line> lines, Note note)
    {
        var saltKey = RandomNumberGenerator.GetBytes(SaltKeyLength);
        var pages = LinePage.Paginate(lines, saltKey);
        var root = pages.Length == 0 ? null : Proofs.MerkleTree.Root([.. pages.Select(page => page.Root)]).ToHex();
        var noteBytes = note.ToBytes();
        var entry = new Entry(index, at, day, happened, supply, lines.Length, root, Log.Note.Hash(saltKey, noteBytes));
        return (entry, new StoredEntry(entry.ToBytes(), saltKey, noteBytes), pages);
    }
}

/// <summary>A log up to one checkpoint. The log only grows, so these stay one consistent snapshot while the scheme runs.</summary>
public interface IStoredLog
{
    string Checkpoint { get; }

    IAsyncEnumerable<StoredEntry> Entries(CancellationToken cancellation);

    /// <summary>The text of every page of lines, in order of entry and account.</summary>
    IAsyncEnumerable<byte[]> Pages(CancellationToken cancellation);
}
