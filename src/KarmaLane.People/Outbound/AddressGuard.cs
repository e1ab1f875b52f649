using System.Net;
using System.Net.Sockets;

namespace KarmaLane.People.Outbound;

/// <summary>Where a node may connect on a user's word. It keeps users out of the network behind the node.</summary>
/// <param name="AllowsPrivate">Adds loopback and private networks, but never link-local ones, where clouds hand out keys.</param>
public sealed record AddressGuard(bool AllowsPrivate)
{
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");

    private static readonly IPNetwork[] Private = Parse(
        "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16", "::1/128", "fc00::/7");

    // No receiver lives here: link-local, multicast, documentation and reserved ranges, and tunnels that could lead anywhere.
    private static readonly IPNetwork[] Special = Parse(
        "0.0.0.0/8", "169.254.0.0/16", "192.0.0.0/24", "192.0.2.0/24", "192.88.99.0/24", "198.18.0.0/15", "198.51.100.0/24",
        "203.0.113.0/24", "224.0.0.0/3", "2001::/23", "2001:db8::/32", "2002::/16", "3fff::/20");

    public bool Allows(IPAddress address)
    {
        var target = Unwrap(address);
        if (Array.Exists(Private, network => network.Contains(target))) return AllowsPrivate;
        if (Array.Exists(Special, network => network.Contains(target))) return false;
        return target.AddressFamily == AddressFamily.InterNetwork || GlobalUnicast.Contains(target);
    }

    /// <summary>Judges what needs no look-up. What a name leads to can change, so it is judged at each connection.</summary>
    public bool MayAllow(Uri url)
    {
        var host = url.IdnHost.TrimEnd('.');
        if (IPAddress.TryParse(host, out var address)) return Allows(address);
        return AllowsPrivate || !$".{host}".EndsWith(".localhost", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The IPv4 address that an IPv6 one stands for, if it does.</summary>
    private static IPAddress Unwrap(IPAddress address) =>
        address.IsIPv4MappedToIPv6 || Nat64.Contains(address) ? new IPAddress(address.GetAddressBytes()[^4..]) : address;

    private static IPNetwork[] Parse(params string[] networks) => Array.ConvertAll(networks, IPNetwork.Parse);
}
