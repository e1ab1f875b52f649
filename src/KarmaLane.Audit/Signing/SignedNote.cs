using System.Text;
using Org.BouncyCastle.Math.EC.Rfc8032;

namespace KarmaLane.Audit.Signing;

/// <summary>A C2SP signed note: a text, an empty line, and a line for each signature.</summary>
internal sealed class SignedNote
{
    private const int KeyIdLength = 4;

    private readonly List<(string Name, byte[] Bytes)> _signatures = [];

    private SignedNote(string text) => Text = text;

    public string Text { get; }

    public int Signatures => _signatures.Count;

    /// <summary>Null when it is not a well-formed note. Its signatures are not yet checked.</summary>
    public static SignedNote? Parse(string signedNote)
    {
        var gap = signedNote.LastIndexOf("\n\n", StringComparison.Ordinal);
        if (signedNote.Length > Checkpoint.MaxLength || gap < 0 || gap + 2 == signedNote.Length || signedNote[^1] != '\n') return null;
        if (signedNote.Any(character => character is < ' ' and not '\n')) return null;

        var note = new SignedNote(signedNote[..(gap + 1)]);
        foreach (var line in signedNote[(gap + 2)..^1].Split('\n'))
        {
            if (line.Split(' ') is not ["—", { Length: > 0 } name, var encoded]) return null;
            if (Spelling.FromBase64(encoded) is not { Length: > KeyIdLength } bytes) return null;
            note._signatures.Add((name, bytes));
        }

        return note;
    }

    /// <summary>Signatures by other keys, such as a witness's, are ignored.</summary>
    public bool IsSignedBy(VerifierKey key)
    {
        var (id, text) = (key.Id, Encoding.UTF8.GetBytes(Text));
        var own = _signatures.FindAll(signature => signature.Name == key.Name && signature.Bytes.AsSpan().StartsWith(id));
        return own.Count > 0 && own.All(signature => signature.Bytes.Length == KeyIdLength + Ed25519.SignatureSize
            && Ed25519.Verify(signature.Bytes, KeyIdLength, key.PublicKey.ToArray(), 0, text, 0, text.Length));
    }
}
