using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using KarmaLane.Grains.Cluster;

namespace KarmaLane.Cli.Certificates;

/// <summary>A certificate with its key and its intermediates, ready to be shown to a peer.</summary>
/// <param name="Expires">When the first certificate of its chain does.</param>
internal sealed record NodeCertificate(
    SslStreamCertificateContext Context, X509Certificate2Collection Authorities, DateTimeOffset Expires)
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    public bool IsValidNow => Context.TargetCertificate.NotBefore <= DateTime.Now && DateTimeOffset.UtcNow < Expires;

    public bool MayServe => Allows(ServerAuthentication);

    public bool MayConnect => Allows(ClientAuthentication);

    public static NodeCertificate Parse(CertificateFiles files)
    {
        X509Certificate2Collection intermediates = [.. ParseAll(files.Chain, "tls.crt").Skip(1)];
        using var pem = X509Certificate2.CreateFromPem(files.Chain, files.Key);

        // By way of PKCS #12, since TLS on Windows cannot use a key that was read from PEM.
        var own = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
        var context = SslStreamCertificateContext.Create(own, intermediates, offline: files.Authorities is not null);
        if (files.Authorities is null) return new(context, [], FirstExpiry([own, .. context.IntermediateCertificates]));

        var tls = new ClusterTls(context, ParseAll(files.Authorities, "ca.crt"));
        using var chain = new X509Chain { ChainPolicy = tls.Policy(intermediates) };
        if (!chain.Build(own)) throw new CryptographicException("tls.crt has expired, or was not issued by ca.crt.");
        return new(context, tls.Authorities, FirstExpiry(chain.ChainElements.Select(element => element.Certificate)));
    }

    public ClusterTls ForCluster() => new(Context, Authorities);

    private static DateTimeOffset FirstExpiry(IEnumerable<X509Certificate2> chain) =>
        chain.Min(certificate => certificate.NotAfter.ToUniversalTime());

    private static X509Certificate2Collection ParseAll(string pem, string file)
    {
        X509Certificate2Collection certificates = [];
        certificates.ImportFromPem(pem);

        // The import passes over a certificate that is cut short.
        var begun = pem.AsSpan().Count("-----BEGIN CERTIFICATE-----");
        if (begun == 0 || certificates.Count < begun) throw new CryptographicException($"{file} is empty, or cut short.");
        return certificates;
    }

    private bool Allows(string purpose) => Context.TargetCertificate.Extensions
        .OfType<X509EnhancedKeyUsageExtension>()
        .All(extension => extension.EnhancedKeyUsages[purpose] is not null);
}
