using KarmaLane.Cli.Certificates;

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
        Https = settings.Urls.Contains("https:", StringComparison.OrdinalIgnoreCase)
            ? Open(Tls, parsed, CertificateUse.Https)
            : null,
        TrustedProxies = [.. (Proxies.Read(parsed) ?? "").Split([',', ' '], StringSplitOptions.RemoveEmptyEntries).Select(ReadNetwork)],
        ClusterAddress = ClusterAddress.Read<IPAddress>(parsed, IPAddress.Loopback, IPAddress.TryParse, "an IP address") is var address
            && !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any) ? address : throw ClusterAddress.Wrong("the one address that other nodes can reach"),
        SiloPort = SiloPort.ReadNumber(parsed, IPEndPoint.MaxPort),
        GatewayPort = GatewayPort.ReadNumber(parsed, IPEndPoint.MaxPort),
        ClusterTls = MutualTls.Read(parsed) is null ? null : Open(MutualTls, parsed, CertificateUse.Cluster),
    };

    private static IPNetwork ReadNetwork(string text) => IPAddress.TryParse(text, out var address)
        ? new IPNetwork(address, 8 * address.GetAddressBytes().Length)
        : IPNetwork.TryParse(text, out var network) ? network : throw Proxies.Wrong("a list such as 10.0.0.5,10.1.0.0/16");

    private static CertificateFolder Open(Setting setting, ParseResult parsed, CertificateUse use)
    {
        var folder = setting.Require(parsed);
        try
        {
            return new CertificateFolder(folder, use);
        }
        catch (Exception error) when (CertificateFolder.IsUnusable(error))
        {
            throw new CommandException($"The certificate in {setting.Name} {folder} cannot be used: {error.Message}");
        }
    }
}
