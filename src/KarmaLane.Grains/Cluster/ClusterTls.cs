using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace KarmaLane.Grains.Cluster;

/// <summary>Mutual TLS between nodes. Their addresses change, so a peer is known by who issued its certificate, not by the name in it.</summary>
public sealed record ClusterTls(X509Certificate2 Certificate, X509Certificate2Collection Authorities)
{
    public bool Trusts(X509Certificate2 peer)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(Authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(peer);
    }

    internal void Require(TlsOptions options)
    {
        options.LocalCertificate = Certificate;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (peer, _, _) => Trusts(peer);
        options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "karmalane";
    }
}
