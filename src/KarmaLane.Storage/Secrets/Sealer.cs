using System.Security.Cryptography;
using KarmaLane.Storage.Model;
using Microsoft.EntityFrameworkCore;

namespace KarmaLane.Storage.Secrets;

/// <summary>
/// Encrypts the secrets that the database must hold, under the signing key: the one secret that nodes share outside it.
/// </summary>
internal sealed class Sealer(byte[] signingSecret)
{
    private const int NonceBytes = 12;
    private const int TagBytes = 16;

    private readonly byte[] _key =
        HKDF.DeriveKey(HashAlgorithmName.SHA256, signingSecret, outputLength: 32, info: [.. "karmalane key ring"u8]);

    /// <summary>Refuses an outdated file, with which a node would open nothing, and seal what no other node can open.</summary>
    public static Sealer Of(InstallationRow installation, SigningKeyFile file) =>
        new(file.ReadSecretMatching(installation.PublicKey) ?? throw SigningKeyFile.Outdated());

    /// <summary>Moves every secret that a replaced signing key still opens under the new one.</summary>
    public static async Task ResealAll(LedgerContext context, SigningKeyFile file)
    {
        var current = new Sealer(file.ReadSecret() ?? throw file.Unusable("missing"));
        var replaced = file.ReadReplacedSecrets().ConvertAll(secret => new Sealer(secret));
        foreach (var row in await context.KeyRing.ToListAsync()) context.Update(row with { Sealed = Reseal(row.Sealed) });
        foreach (var row in await context.Webhooks.FromSql($"SELECT * FROM service.webhooks FOR UPDATE").ToListAsync())
        {
            context.Update(row with { Secret = Reseal(row.Secret) });
        }

        var installation = await context.Installation.SingleAsync();
        if (installation.PushKey is { } pushKey) context.Update(installation with { PushKey = Reseal(pushKey) });
        await context.SaveChangesAsync();

        byte[] Reseal(byte[] box) =>
            replaced.Select(old => old.Open(box)).OfType<byte[]>().Select(current.Seal).FirstOrDefault(box);
    }

    public byte[] Seal(byte[] secret)
    {
        var nonce = RandomNumberGenerator.GetBytes(NonceBytes);
        var tag = new byte[TagBytes];
        var encrypted = new byte[secret.Length];
        using var cipher = new AesGcm(_key, TagBytes);
        cipher.Encrypt(nonce, secret, encrypted, tag);
        return [.. nonce, .. tag, .. encrypted];
    }

    /// <returns>Null if it was sealed under another key.</returns>
    public byte[]? Open(ReadOnlySpan<byte> box)
    {
        if (box.Length < NonceBytes + TagBytes) return null;
        var secret = new byte[box.Length - NonceBytes - TagBytes];
        using var cipher = new AesGcm(_key, TagBytes);
        try
        {
            cipher.Decrypt(box[..NonceBytes], box[(NonceBytes + TagBytes)..], box.Slice(NonceBytes, TagBytes), secret);
            return secret;
        }
        catch (AuthenticationTagMismatchException)
        {
            return null;
        }
    }
}
