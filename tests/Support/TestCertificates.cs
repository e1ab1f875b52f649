using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace KarmaLane.Tests;

internal static class TestCertificates
{
    /// <param name="issuer">Null for a root.</param>
    public static X509Certificate2 Authority(X509Certificate2? issuer = null, double days = 400) =>
        Create($"Authority {Guid.NewGuid():N}", issuer, days, [X509BasicConstraintsExtension.CreateForCertificateAuthority()]);

    /// <summary>A certificate for loopback. It may outlast its issuer, as openssl allows.</summary>
    /// <param name="purpose">The one extended key usage that it allows, or null for all.</param>
    public static X509Certificate2 IssuedBy(X509Certificate2 issuer, double days = 365, string? purpose = null)
    {
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(System.Net.IPAddress.Loopback);
        List<X509Extension> extensions = [names.Build()];
        if (purpose is not null) extensions.Add(new X509EnhancedKeyUsageExtension([new Oid(purpose)], critical: false));
        return Create("karmalane", issuer, days, extensions);
    }

    /// <param name="chain">A certificate with its key, and then its intermediates.</param>
    /// <returns>The folder.</returns>
    public static string Save(string folder, X509Certificate2[] chain, params X509Certificate2[] authorities)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllLines($"{folder}/tls.crt", chain.Select(certificate => certificate.ExportCertificatePem()));
        File.WriteAllText($"{folder}/tls.key", chain[0].GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        File.WriteAllLines($"{folder}/ca.crt", authorities.Select(certificate => certificate.ExportCertificatePem()));
        return folder;
    }

    private static X509Certificate2 Create(string name, X509Certificate2? issuer, double days, List<X509Extension> extensions)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        extensions.ForEach(request.CertificateExtensions.Add);

        var signer = X509SignatureGenerator.CreateForECDsa(issuer?.GetECDsaPrivateKey() ?? key);
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(days));
        byte[] serial = [1, .. RandomNumberGenerator.GetBytes(8)];
        using var issued = request.Create(issuer?.SubjectName ?? request.SubjectName, signer, from, until, serial);
        return issued.CopyWithPrivateKey(key);
    }
}
