using System.Security.Cryptography;
using KarmaLane.Storage.Model;
using Microsoft.EntityFrameworkCore;

namespace KarmaLane.Storage.Secrets;

/// <param name="NextPosition">Where the next key goes, unless another node adds one first.</param>
public sealed record KeyRingContents(IReadOnlyList<byte[]> Keys, int NextPosition);

/// <summary>
/// The keys with which all nodes protect forms and sign-ins. Each is sealed under the signing key, the one secret that nodes
/// share outside the database. Reading and adding block, because ASP.NET's key repository has no asynchronous form.
/// </summary>
public sealed class KeyRing(Database database, SigningKeyFile file)
{
    private const int NonceBytes = 12;
    private const int TagBytes = 16;

    /// <summary>Leaves out the keys that were sealed under a signing key since lost.</summary>
    public KeyRingContents Read()
    {
        using var context = database.QuickContext();
        var secret = CurrentSecret(context);
        var rows = context.KeyRing.OrderBy(row => row.Position).ToList();
        var keys = rows.Select(row => Open(row.Sealed, secret)).OfType<byte[]>();
        return new KeyRingContents([.. keys], rows.Count == 0 ? 1 : rows[^1].Position + 1);
    }

    /// <summary>Does nothing if the position is taken, so that nodes that start together agree on one key.</summary>
    public void Add(int position, byte[] key)
    {
        using var context = database.QuickContext();
        var box = Seal(key, CurrentSecret(context));
        context.Database.ExecuteSql(
            $"INSERT INTO service.key_ring (position, sealed) VALUES ({position}, {box}) ON CONFLICT DO NOTHING");
    }

    /// <summary>Moves every key that a replaced signing key still opens under the new one.</summary>
    internal async Task Reseal(LedgerContext context)
    {
        var secret = file.ReadSecret() ?? throw file.Unusable("missing");
        var replaced = file.ReadReplacedSecrets();
        foreach (var row in await context.KeyRing.ToListAsync())
        {
            var key = replaced.Select(old => Open(row.Sealed, old)).FirstOrDefault(opened => opened is not null);
            if (key is null) continue;
            await context.Database.ExecuteSqlAsync(
                $"UPDATE service.key_ring SET sealed = {Seal(key, secret)} WHERE position = {row.Position}");
        }
    }

    private static byte[] Seal(byte[] key, byte[] secret)
    {
        var nonce = RandomNumberGenerator.GetBytes(NonceBytes);
        var tag = new byte[TagBytes];
        var encrypted = new byte[key.Length];
        using var cipher = Cipher(secret);
        cipher.Encrypt(nonce, key, encrypted, tag);
        return [.. nonce, .. tag, .. encrypted];
    }

    private static byte[]? Open(ReadOnlySpan<byte> box, byte[] secret)
    {
        if (box.Length < NonceBytes + TagBytes) return null;
        var key = new byte[box.Length - NonceBytes - TagBytes];
        using var cipher = Cipher(secret);
        try
        {
            cipher.Decrypt(box[..NonceBytes], box[(NonceBytes + TagBytes)..], box.Slice(NonceBytes, TagBytes), key);
            return key;
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }
    }

    private static AesGcm Cipher(byte[] secret) =>
        new(HKDF.DeriveKey(HashAlgorithmName.SHA256, secret, outputLength: 32, info: [.. "karmalane key ring"u8]), TagBytes);

    // With an outdated file, a node would find no key that it can open, and add one that no other node can.
    private byte[] CurrentSecret(LedgerContext context) =>
        file.ReadSecretMatching(context.Installation.Single().PublicKey) ?? throw SigningKeyFile.Outdated();
}
