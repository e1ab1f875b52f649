using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Orleans.Connections.Security;

namespace KarmaLane.Grains.Cluster;

/// <summary>
/// Mutual TLS between nodes. Their addresses change, so a peer is known by who issued its certificate, not by the name in it.
/// </summary>
public sealed record ClusterTls(SslStreamCertificateContext Certificate, X509Certificate2Collection Authorities)
{
    /// <summary>Trusts the authorities alone, and asks nobody on the network.</summary>
    public X509ChainPolicy Policy(X509Certificate2Collection intermediates)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(Authorities);
        policy.ExtraStore.AddRange(intermediates);
        return policy;
    }

    internal static void Require(TlsOptions options, Func<ClusterTls> current)
    {
        // Orleans wants a certificate at the start, and would send it alone and for good. The callbacks replace it.
        options.LocalCertificate = current().Certificate.TargetCertificate;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (peer, sent, _) => current().Trusts(peer, sent?.ChainPolicy.ExtraStore ?? []);
        options.OnAuthenticateAsServer = (_, server) =>
            current().Configure((SslServerAuthenticationOptions)server.SslServerAuthenticationOptions);
        options.OnAuthenticateAsClient = (_, client) =>
            current().Configure((SslClientAuthenticationOptions)client.SslClientAuthenticationOptions);
    }

    private bool Trusts(X509Certificate2 peer, X509Certificate2Collection intermediates)
    {
        using var chain = new X509Chain { ChainPolicy = Policy(intermediates) };
        return chain.Build(peer);
    }

    private void Configure(SslServerAuthenticationOptions server)
    {
        server.ServerCertificateSelectionCallback = null;
        server.ServerCertificateContext = Certificate;
        server.CertificateChainPolicy = Policy([]);

        // A peer that resumes a session does not send its intermediates again.
        server.AllowTlsResume = false;
    }

    private void Configure(SslClientAuthenticationOptions client)
    {
        client.TargetHost = "karmalane";
        client.ClientCertificates = null;
        client.ClientCertificateContext = Certificate;
        client.CertificateChainPolicy = Policy([]);
        client.AllowTlsResume = false;
    }
}
