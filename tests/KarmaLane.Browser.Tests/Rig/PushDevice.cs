using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace KarmaLane.Browser.Tests.Rig;

/// <summary>A browser's end of RFC 8291, which shares no code with the library that encrypts.</summary>
internal sealed class PushDevice(ECParameters key, byte[] authSecret)
{
    private const int SaltBytes = 16;
    private const int KeyIdAt = 21;
    private const int TagBytes = 16;
    private const byte LastRecord = 2;

    public string PublicKey => Base64Url.EncodeToString(Point);

    public string AuthSecret => Base64Url.EncodeToString(authSecret);

    private byte[] Point => [4, .. key.Q.X!, .. key.Q.Y!];

    public static PushDevice New()
    {
        using var pair = ECDiffieHellman.Create(ECCurve.NamedCurves.nistP256);
        return new(pair.ExportParameters(includePrivateParameters: true), RandomNumberGenerator.GetBytes(16));
    }

    public static ECParameters KeyAt(byte[] point) =>
        new() { Curve = ECCurve.NamedCurves.nistP256, Q = new() { X = point[1..33], Y = point[33..] } };

    /// <param name="body">A salt, a record size, the sender's key after its length, and one record.</param>
    public string Decrypt(byte[] body)
    {
        var recordAt = KeyIdAt + body[KeyIdAt - 1];
        var (salt, senderPoint, record) = (body[..SaltBytes], body[KeyIdAt..recordAt], body[recordAt..]);
        using ECDiffieHellman own = ECDiffieHellman.Create(key), sender = ECDiffieHellman.Create(KeyAt(senderPoint));
        var shared = own.DeriveRawSecretAgreement(sender.PublicKey);
        var material = Derive(shared, authSecret, [.. "WebPush: info\0"u8, .. Point, .. senderPoint], 32);

        using var cipher = new AesGcm(Derive(material, salt, [.. "Content-Encoding: aes128gcm\0"u8], 16), TagBytes);
        var nonce = Derive(material, salt, [.. "Content-Encoding: nonce\0"u8], 12);
        var padded = new byte[record.Length - TagBytes];
        cipher.Decrypt(nonce, record[..^TagBytes], record[^TagBytes..], padded);
        var plain = padded.AsSpan().TrimEnd((byte)0);
        Assert.Equal(LastRecord, plain[^1]);
        return Encoding.UTF8.GetString(plain[..^1]);
    }

    private static byte[] Derive(byte[] secret, byte[] salt, byte[] info, int length) =>
        HKDF.DeriveKey(HashAlgorithmName.SHA256, secret, length, salt, info);
}
