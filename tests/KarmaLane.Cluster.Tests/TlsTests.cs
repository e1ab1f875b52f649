using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace KarmaLane.Cluster.Tests;

public sealed class TlsTests(Postgres postgres)
{
    [Fact]
    public async Task Nodes_talk_over_mutual_TLS_and_only_to_holders_of_a_certificate_from_their_authority()
    {
        using var site = await Site.On(postgres);
        using X509Certificate2 authority = Authority(), other = Authority(), own = IssuedBy(authority), foreign = IssuedBy(other);
        var tls = Save(site, own, authority);
        var nodes = await Task.WhenAll(
            new[] { "all", "silo", "api" }.Select(role => site.Add("--role", role, "--cluster-tls", tls).Launch().Ready()));

        var scheme = await Scheme.Create(site, nodes[2], "private");
        await scheme.BidAll(nodes[2], 0);
        await scheme.Settle(nodes[0], 0);
        Assert.Equal(404, (await nodes[1].Send("GET", scheme.Path)).Status);

        var ports = await site.Query<int[]>("SELECT ARRAY[substring(address FROM ':(\\d+)')::int, gateway_port] FROM service.cluster_members WHERE status = 3");
        Assert.Equal(2, ports.Count);
        foreach (var port in ports[0])
        {
            Assert.True(await Admits(port, own, authority));
            Assert.False(await Admits(port, foreign, authority));
            Assert.False(await Admits(port, null, authority));
        }
    }

    [Fact]
    public async Task A_certificate_from_another_authority_is_refused_at_the_start()
    {
        using var site = await Site.On(postgres);
        using X509Certificate2 authority = Authority(), other = Authority(), foreign = IssuedBy(other);

        var message = await Running.Command(1, "serve", "--data", site.Data, "--cluster-tls", Save(site, foreign, authority));

        Assert.EndsWith("tls.crt has expired, or was not issued by ca.crt.", message);
    }

    [Fact]
    public async Task A_node_serves_https_and_believes_only_its_trusted_proxies_about_a_clients_address()
    {
        using var site = await Site.On(postgres);
        using X509Certificate2 authority = Authority(), own = IssuedBy(authority);
        var (port, address) = (Node.FreePort(), site.Address.ConnectionString);
        using var node = new Running(Running.KarmaLane,
        [
            "serve", "--urls", $"https://127.0.0.1:{port}", "--tls", Save(site, own, authority), "--database", address, "--data", site.Data,
            "--rate-limit", "1", "--trusted-proxies", "127.0.0.1",
        ]);
        await Wait.Until("it listens", () => node.HasExited || node.Output.Contains("is listening"));
        using var handler = new SocketsHttpHandler { UseProxy = false, SslOptions = { CertificateChainPolicy = Trusting(authority) } };
        using var http = new HttpClient(handler);

        // The proxy adds the last address. Those before it are the client's own word.
        Assert.DoesNotContain(HttpStatusCode.TooManyRequests, await Burst(each => $"192.0.2.{each}"));
        Assert.Contains(HttpStatusCode.TooManyRequests, await Burst(each => $"192.0.2.{each}, 198.51.100.1"));

        Task<HttpStatusCode[]> Burst(Func<int, string> forwardedFor) => Task.WhenAll(Enumerable.Range(1, 40).Select(async each =>
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, $"https://127.0.0.1:{port}/v1/schemes");
            request.Headers.Add("X-Forwarded-For", forwardedFor(each));
            using var response = await http.SendAsync(request);
            return response.StatusCode;
        }));
    }

    /// <summary>A silo greets a peer that it admits, and hangs up on any other.</summary>
    private static async Task<bool> Admits(int port, X509Certificate2? certificate, X509Certificate2 authority)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, port);
        await using var stream = new SslStream(client.GetStream());
        try
        {
            await stream.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = "127.0.0.1",
                CertificateChainPolicy = Trusting(authority),
                ClientCertificates = certificate is null ? null : [certificate],
                AllowTlsResume = false,
            });
            return await stream.ReadAsync(new byte[1]).AsTask().WaitAsync(TimeSpan.FromSeconds(3)) > 0;
        }
        catch (Exception error) when (error is IOException or AuthenticationException or TimeoutException)
        {
            // A gateway waits for its peer to speak first.
            return error is TimeoutException;
        }
    }

    private static X509ChainPolicy Trusting(X509Certificate2 authority) =>
        new() { TrustMode = X509ChainTrustMode.CustomRootTrust, CustomTrustStore = { authority }, RevocationMode = X509RevocationMode.NoCheck };

    private static X509Certificate2 Authority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Test authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddHours(-1), DateTimeOffset.UtcNow.AddDays(1));
    }

    private static X509Certificate2 IssuedBy(X509Certificate2 authority)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (request, names) = (new CertificateRequest("CN=karmalane", key, HashAlgorithmName.SHA256), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var issued = request.Create(authority, authority.NotBefore, authority.NotAfter, [1, .. RandomNumberGenerator.GetBytes(8)]);
        return issued.CopyWithPrivateKey(key);
    }

    private static string Save(Site site, X509Certificate2 certificate, X509Certificate2 authority)
    {
        File.WriteAllText($"{site.Folder}/tls.crt", certificate.ExportCertificatePem());
        File.WriteAllText($"{site.Folder}/tls.key", certificate.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        File.WriteAllText($"{site.Folder}/ca.crt", authority.ExportCertificatePem());
        return site.Folder;
    }
}
