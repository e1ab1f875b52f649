using System.Buffers.Text;
using System.Security.Cryptography;
using KarmaLane.Storage.Secrets;

namespace KarmaLane.People.Push;

/// <summary>Both halves in base64url, as browsers and push services take them.</summary>
internal sealed record VapidKey(string Public, string Private);

/// <summary>The installation's key pair for RFC 8292. A browser takes pushes only under the key that it subscribed to.</summary>
public sealed class VapidKeys(Database database, SigningKeyFile keyFile)
{
    private const int PrivateBytes = 32;
    private const byte Uncompressed = 4;

    public async Task<string> PublicKey() => (await Get()).Public;

    /// <summary>Makes the pair on first use, and anew if it was lost with a signing key.</summary>
    internal async Task<VapidKey> Get()
    {
        await using var context = database.Context();
        var pair = Open(await context.Installation.SingleAsync()) ?? await Create(context);
        return new(Base64Url.EncodeToString(pair.AsSpan(PrivateBytes)), Base64Url.EncodeToString(pair.AsSpan(0, PrivateBytes)));
    }

    private byte[]? Open(InstallationRow installation) => Sealer.Of(installation, keyFile).Open(installation.PushKey);

    private async Task<byte[]> Create(LedgerContext context)
    {
        await using var transaction = await context.Database.BeginTransactionAsync();
        var installation = await context.Installation.FromSql($"SELECT * FROM service.installation FOR UPDATE").SingleAsync();
        if (Open(installation) is { } madeMeanwhile) return madeMeanwhile;

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var parts = key.ExportParameters(includePrivateParameters: true);
        byte[] pair = [.. parts.D!, Uncompressed, .. parts.Q.X!, .. parts.Q.Y!];
        context.Update(installation with { PushKey = Sealer.Of(installation, keyFile).Seal(pair) });
        await context.SaveChangesAsync();

        // Those made under a lost key can never be used again.
        if (installation.PushKey is not null) await context.PushSubscriptions.ExecuteDeleteAsync();
        await transaction.CommitAsync();
        return pair;
    }
}
