using System.Security.Cryptography;
using System.Text;
using Org.BouncyCastle.Crypto.Parameters;
using Org.BouncyCastle.Math.EC.Rfc8032;

namespace KarmaLane.Audit.Signing;

/// <summary>The city's Ed25519 key. It signs each scheme's checkpoints under that log's own name.</summary>
public sealed class SigningKey(byte[] secret)
{
    public const int Length = 32;

    private readonly Ed25519PrivateKeyParameters _key = new(secret);

    public byte[] PublicKey => _key.GeneratePublicKey().GetEncoded();

    public static byte[] NewSecret() => RandomNumberGenerator.GetBytes(Length);

    public VerifierKey VerifierFor(string origin) => new(origin, PublicKey);

    /// <summary>A C2SP signed note: the checkpoint's text, an empty line, and one signature line.</summary>
    public string Sign(Checkpoint checkpoint)
    {
        var text = checkpoint.ToString();
        var signature = new byte[Ed25519.SignatureSize];
        _key.Sign(Ed25519.Algorithm.Ed25519, null, Encoding.UTF8.GetBytes(text), signature);
        return $"{text}\n— {checkpoint.Origin} {Convert.ToBase64String([.. VerifierFor(checkpoint.Origin).Id, .. signature])}\n";
    }
}
