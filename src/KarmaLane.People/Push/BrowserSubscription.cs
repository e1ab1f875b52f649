using System.Buffers.Text;
using System.Security.Cryptography;

namespace KarmaLane.People.Push;

/// <summary>What a browser's PushManager hands out. The keys are in base64url.</summary>
public sealed record BrowserSubscription(string Endpoint, string PublicKey, string AuthSecret)
{
    private const int PointBytes = 65;
    private const int AuthBytes = 16;

    internal Refusal? Check(PushEndpoints endpoints)
    {
        if (!endpoints.Allows(Endpoint)) return Refusal.Invalid("endpoint", "must be at a browser's own push service");
        if (!IsOnCurve(Decode(PublicKey, PointBytes))) return Refusal.Invalid("p256dh", "must be a P-256 public key");
        return Decode(AuthSecret, AuthBytes) is null ? Refusal.Invalid("auth", $"must be {AuthBytes} bytes") : null;
    }

    // Only the one spelling that browsers use, with no padding or spaces.
    private static byte[]? Decode(string text, int length) =>
        text.Length == Base64Url.GetEncodedLength(length) && Base64Url.IsValid(text, out var decoded) && decoded == length
            ? Base64Url.DecodeFromChars(text)
            : null;

    private static bool IsOnCurve(byte[]? point)
    {
        if (point is not [4, ..]) return false;
        try
        {
            var key = new ECParameters { Curve = ECCurve.NamedCurves.nistP256, Q = new() { X = point[1..33], Y = point[33..] } };
            ECDiffieHellman.Create(key).Dispose();
            return true;
        }
        catch (CryptographicException)
        {
            return false;
        }
    }
}
