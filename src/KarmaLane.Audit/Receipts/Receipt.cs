using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using KarmaLane.Audit.Log;
using KarmaLane.Audit.Proofs;
using KarmaLane.Core.Json;

namespace KarmaLane.Audit.Receipts;

/// <summary>One commuter's line for a day, with the proofs that lead from it to a signed checkpoint.</summary>
/// <param name="Salt">This line's salt alone. The entry's salt key would open every other line to guessing.</param>
/// <param name="Entry">The exact text of the settlement's entry.</param>
public sealed record Receipt(
    string Format, int Version, string Line, int LineIndex, byte[] Salt, IReadOnlyList<byte[]> LineProof,
    string Entry, IReadOnlyList<byte[]> EntryProof, string Checkpoint)
{
    public const int MaxLength = 1 << 20;

    internal const string FormatName = "karmalane-receipt";

    // A receipt is a file to read, never part of a page, so its quotes and plus signs can stay legible.
    private static readonly JsonSerializerOptions Legible =
        new(KarmaJson.Options) { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <param name="pageRoots">The roots of all the entry's pages.</param>
    /// <param name="pageNumber">Which of them holds the account's line, counting from 0.</param>
    public static Receipt Create(
        string signedCheckpoint, StoredEntry entry, IReadOnlyList<Hash> entryProof,
        Hash[] pageRoots, int pageNumber, byte[] pageText, int account)
    {
        var lines = new LineParser().ParsePage(pageText);
        var place = lines.FindIndex(line => line.Account == account);
        if (place < 0) throw new ArgumentException($"The page has no line for account {account}.", nameof(account));

        using var hasher = new LineHasher(entry.SaltKey);
        var leaves = new Hash[lines.Count];
        hasher.HashLeaves(pageText, leaves);
        return new Receipt(
            FormatName, FormatVersion.Of(entry), lines[place].ToString(), (pageNumber * LinePage.Capacity) + place,
            hasher.SaltOf(account), Bytes([.. MerkleTree.Prove(leaves, place), .. MerkleTree.Prove(pageRoots, pageNumber)]),
            Encoding.UTF8.GetString(entry.Body), Bytes(entryProof), signedCheckpoint);
    }

    public byte[] ToBytes() => JsonSerializer.SerializeToUtf8Bytes(this, Legible);

    private static byte[][] Bytes(IReadOnlyList<Hash> proof) => [.. proof.Select(hash => hash.ToArray())];
}
