using System.Security.Cryptography;
using KarmaLane.Core;
using NodaTime;

namespace KarmaLane.Audit.Log;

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
