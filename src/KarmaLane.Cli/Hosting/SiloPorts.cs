using System.Net.Sockets;
using KarmaLane.Grains;
using Microsoft.AspNetCore.Http;

namespace KarmaLane.Cli.Hosting;

/// <summary>
/// Cluster ports follow from the HTTP port. Nodes on one machine then need no more options, and a restarted node
/// takes its old address, which tells the others at once that its predecessor is dead.
/// </summary>
internal static class SiloPorts
{
    private const int FirstSiloPort = 21_000;
    private const int Range = 5_000;

    public static SiloEndpoints Choose(NodeSettings settings)
    {
        var (address, http) = (settings.ClusterAddress, BindingAddress.Parse(settings.Urls.Split(';')[0]).Port);
        return new SiloEndpoints(address, settings.SiloPort ?? Near(FirstSiloPort), settings.GatewayPort ?? Near(FirstSiloPort + Range));

        int Near(int first) => (http == 0 || first + (http % Range) == http ? null : TryBind(address, first + (http % Range)))
            ?? TryBind(address, 0)
            ?? throw new CommandException($"Cannot listen on {address}. --cluster-address must be one of this machine's addresses.");
    }

    private static int? TryBind(IPAddress address, int port)
    {
        try
        {
            using var listener = new TcpListener(address, port);
            listener.Start();
            return ((IPEndPoint)listener.LocalEndpoint).Port;
        }
        catch (SocketException)
        {
            return null;
        }
    }
}
