using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;

namespace KarmaLane.Audit.Signing;

/// <summary>A public key in the form of C2SP signed-note: <c>name+id+key</c>.</summary>
public sealed class VerifierKey(string name, byte[] publicKey)
{
    private const byte Ed25519Type = 1;
    private const int PublicKeyLength = 32;

    public string Name => name;

    public ReadOnlySpan<byte> PublicKey => publicKey;

    internal byte[] Id => SHA256.HashData([.. Encoding.UTF8.GetBytes(name), (byte)'\n', Ed25519Type, .. publicKey])[..4];

    public static VerifierKey Parse(string text) =>
        TryParse(text, out var key) ? key : throw new FormatException("This is not a verifier key.");

    public static bool TryParse(string text, [NotNullWhen(true)] out VerifierKey? key)
    {
        // Base64 holds plus signs too, so only the first two divide.
        key = null;
        Span<byte> typed = stackalloc byte[1 + PublicKeyLength];
        if (text.Trim().Split('+', 3) is not [{ Length: > 0 } name, var id, var encoded]
            || !Convert.TryFromBase64String(encoded, typed, out var length) || length != typed.Length || typed[0] != Ed25519Type)
        {
            return false;
        }

        var parsed = new VerifierKey(name, typed[1..].ToArray());
        key = id.Equals(Convert.ToHexString(parsed.Id), StringComparison.OrdinalIgnoreCase) ? parsed : null;
        return key is not null;
    }

    public override string ToString() => $"{name}+{Convert.ToHexStringLower(Id)}+{Convert.ToBase64String([Ed25519Type, .. publicKey])}";
}
