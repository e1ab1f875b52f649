using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace KarmaLane.People.Access;

/// <summary>The secrets in keys, links and cookies.</summary>
public static class Tokens
{
    public static string New() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    /// <summary>A token for one purpose, which gives away neither the secret nor its tokens for other purposes.</summary>
    public static string Derive(string secret, string purpose) =>
        Base64Url.EncodeToString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), Encoding.UTF8.GetBytes(purpose)));

    /// <summary>A token has 256 random bits, so a fast hash protects it as well as a slow one would.</summary>
    internal static byte[] Hash(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));
}
