using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using KarmaLane.Grains.Cluster;

namespace KarmaLane.Cli.Hosting;

/// <summary>How a node meets its proxies, its clients and the other nodes. Certificates are PEM files, named as in a Kubernetes secret.</summary>
internal static class NetworkOptions
{
    private static readonly Setting Tls = new("--tls", "DIR", "A folder with tls.crt and tls.key, for https addresses in --urls.");
    private static readonly Setting Proxies = new("--trusted-proxies", "NETWORKS", "Addresses or networks, separated by commas, whose X-Forwarded-For and -Proto count.");
    private static readonly Setting ClusterAddress = new("--cluster-address", "IP", "This machine's address for other nodes, loopback by default.");
    private static readonly Setting SiloPort = new("--silo-port", "PORT", "The port for other silos. By default it follows from the HTTP port.");
    private static readonly Setting GatewayPort = new("--gateway-port", "PORT", "The port for nodes with the role api, likewise.");
    private static readonly Setting MutualTls = new("--cluster-tls", "DIR", "A folder with tls.crt, tls.key and ca.crt, for mutual TLS between nodes.");

    public static IEnumerable<Option> All => [Tls, Proxies, ClusterAddress, SiloPort, GatewayPort, MutualTls];

    public static NodeSettings WithNetwork(this NodeSettings settings, ParseResult parsed) => settings with
    {
        Https = settings.Urls.Contains("https:", StringComparison.OrdinalIgnoreCase) ? ReadPem(Tls, Tls.Require(parsed), ReadChain) : null,
        TrustedProxies = [.. (Proxies.Read(parsed) ?? "").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Select(ReadNetwork)],
        ClusterAddress = ClusterAddress.Read<IPAddress>(parsed, IPAddress.Loopback, IPAddress.TryParse, "an IP address") is var address
            && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any) ? address : throw ClusterAddress.Wrong("the one address that other nodes can reach"),
        SiloPort = SiloPort.ReadNumber(parsed, IPEndPoint.MaxPort),
        GatewayPort = GatewayPort.ReadNumber(parsed, IPEndPoint.MaxPort),
        ClusterTls = MutualTls.Read(parsed) is { } folder ? ReadPem(MutualTls, folder, ReadClusterTls) : null,
    };

    private static IPNetwork ReadNetwork(string text) => IPAddress.TryParse(text, out var address)
        ? new IPNetwork(address, 8 * address.GetAddressBytes().Length)
        : IPNetwork.TryParse(text, out var network) ? network : throw Proxies.Wrong("a list such as 10.0.0.5,10.1.0.0/16");

    private static T ReadPem<T>(Setting setting, string folder, Func<string, T> read)
    {
        try
        {
            return read(folder);
        }
        catch (Exception error) when (error is CryptographicException or IOException or ArgumentException)
        {
            throw new CommandException($"The certificate in {setting.Name} {folder} cannot be used: {error.Message}");
        }
    }

    private static X509Certificate2Collection ReadChain(string folder)
    {
        var path = Path.Join(folder, "tls.crt");
        using var own = X509Certificate2.CreateFromPemFile(path, Path.Join(folder, "tls.key"));

        // By way of PKCS #12, since TLS on Windows cannot use a key that was read from PEM.
        return [X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), password: null), .. ReadAll(path).Skip(1)];
    }

    private static ClusterTls ReadClusterTls(string folder)
    {
        var tls = new ClusterTls(ReadChain(folder)[0], ReadAll(Path.Join(folder, "ca.crt")));
        return tls.Trusts(tls.Certificate) ? tls : throw new CryptographicException("tls.crt has expired, or was not issued by ca.crt.");
    }

    private static X509Certificate2Collection ReadAll(string path)
    {
        X509Certificate2Collection certificates = [];
        certificates.ImportFromPemFile(path);
        return certificates;
    }
}
