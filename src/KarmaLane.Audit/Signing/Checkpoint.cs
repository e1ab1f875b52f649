using System.Globalization;
using KarmaLane.Audit.Proofs;

namespace KarmaLane.Audit.Signing;

/// <summary>A log's name, size and root, as C2SP tlog-checkpoint writes them.</summary>
public sealed record Checkpoint(string Origin, long Size, Hash Root)
{
    /// <summary>In bytes, with its signatures.</summary>
    public const int MaxLength = 64 << 10;

    /// <summary>The checkpoint in a signed note, or null unless it is well formed, of this key's log, and signed by it.</summary>
    public static Checkpoint? Open(string signedNote, VerifierKey key) =>
        SignedNote.Parse(signedNote) is { } note && Parse(note.Text) is { } checkpoint && checkpoint.Origin == key.Name
        && note.IsSignedBy(key)
            ? checkpoint
            : null;

    public override string ToString() => FormattableString.Invariant($"{Origin}\n{Size}\n{Root.ToBase64()}\n");

    /// <summary>Reads a note's text, and passes over any extension lines.</summary>
    internal static Checkpoint? Parse(string text) =>
        text.Split('\n') is [{ Length: > 0 } origin, var digits and not ['0', _, ..], var encoded, .. var extensions, ""]
        && long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var size)
        && Spelling.FromBase64(encoded) is { Length: Hash.Length } root
        && !extensions.Contains("")
            ? new Checkpoint(origin, size, new Hash(root))
            : null;
}
