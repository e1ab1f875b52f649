using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using static KarmaLane.Tests.TestCertificates;

namespace KarmaLane.Cluster.Tests;

public sealed class TlsTests(Postgres postgres)
{
    [Fact]
    public async Task Nodes_talk_over_mutual_TLS_and_only_to_holders_of_a_certificate_from_their_authority()
    {
        using var site = await Site.On(postgres);
        using X509Certificate2 authority = Authority(), other = Authority(), own = IssuedBy(authority), foreign = IssuedBy(other);
        var tls = Save(site.Folder, [own], authority);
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
    public async Task A_running_node_takes_up_a_new_authority_and_is_joined_by_nodes_that_trust_only_its_root()
    {
        using var site = await Site.On(postgres);
        using X509Certificate2 oldRoot = Authority(), old = IssuedBy(oldRoot, days: 10);
        var tls = Save($"{site.Folder}/first", [old], oldRoot);
        var first = await site.Add("--cluster-tls", tls).Launch().Ready();
        Assert.Equal(UnixExpiry(old), await Expiry());
        Assert.Contains("Renew it.", first.Process.Output);

        // Each side has an intermediate of its own, which the other can learn only from the handshake.
        using X509Certificate2 root = Authority(), ours = Authority(root, days: 90), theirs = Authority(root);
        Save(tls, [IssuedBy(ours), ours], root);
        await Wait.Until("the renewal is in use", async () => await Expiry() == UnixExpiry(ours));
        var joining = Save($"{site.Folder}/joining", [IssuedBy(theirs), theirs], root);
        var nodes = await Task.WhenAll(
            new[] { "silo", "api" }.Select(role => site.Add("--role", role, "--cluster-tls", joining).Launch().Ready()));

        var scheme = await Scheme.Create(site, nodes[1], "renewed");
        await scheme.BidAll(nodes[1], 0);
        await scheme.Settle(first, 0);
        Assert.Equal(2, (await site.ActiveSilos()).Count);
        var gateways = await site.Query<int>("SELECT gateway_port FROM service.cluster_members WHERE status = 3");
        foreach (var port in gateways) Assert.False(await Admits(port, old, root));

        async Task<double> Expiry() =>
            (await first.Ask("GET", "/metrics")).Metric("karmalane_certificate_expiry_time_seconds", "cluster");
    }

    [Fact]
    public async Task A_renewed_https_certificate_is_served_with_its_intermediate_and_without_a_restart()
    {
        using var site = await Site.On(postgres);
        using X509Certificate2 oldRoot = Authority(), root = Authority(), intermediate = Authority(root);
        var port = Node.FreePort();
        using var node = new Running(Running.KarmaLane,
        [
            "serve", "--urls", $"https://127.0.0.1:{port}", "--tls", Save(site.Folder, [IssuedBy(oldRoot)]),
            "--database", site.Address.ConnectionString, "--data", site.Data,
        ]);
        await Wait.Until("it listens", () => node.HasExited || node.Output.Contains("is listening"));
        Assert.True(await Admits(port, null, oldRoot));

        Save(site.Folder, [IssuedBy(intermediate), intermediate]);

        await Wait.Until("the renewal is served", () => Admits(port, null, root));
        Assert.False(await Admits(port, null, oldRoot));
    }

    [Fact]
    public async Task A_certificate_from_another_authority_is_refused_at_the_start()
    {
        using var site = await Site.On(postgres);
        using X509Certificate2 authority = Authority(), other = Authority(), foreign = IssuedBy(other);
        var tls = Save(site.Folder, [foreign], authority);

        var message = await Running.Command(1, "serve", "--data", site.Data, "--cluster-tls", tls);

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
            "serve", "--urls", $"https://127.0.0.1:{port}", "--tls", Save(site.Folder, [own], authority),
            "--database", address, "--data", site.Data,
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
            // A gateway or a web server waits for its peer to speak first.
            return error is TimeoutException;
        }
    }

    private static long UnixExpiry(X509Certificate2 certificate) => new DateTimeOffset(certificate.NotAfter).ToUnixTimeSeconds();

    private static X509ChainPolicy Trusting(X509Certificate2 authority) =>
        new() { TrustMode = X509ChainTrustMode.CustomRootTrust, CustomTrustStore = { authority }, RevocationMode = X509RevocationMode.NoCheck };
}
