using System.Net.Sockets;
using Microsoft.AspNetCore.Http;

namespace KarmaLane.Cli.Hosting;

/// <summary>Tries a node's addresses at once. The node itself binds them only after its database has started.</summary>
internal sealed class PortCheck : IDisposable
{
    // Held to the end, so that a port that was given twice is found too.
    private readonly List<Socket> _held = [];

    public static void EnsureFree(NodeSettings settings)
    {
        using var check = new PortCheck();
        foreach (var url in settings.Urls.Split(';')) check.TryUrl(url);
        if (settings.Role == NodeRole.Api) return;

        check.TryClusterPort(settings.ClusterAddress, settings.SiloPort, "--silo-port");
        check.TryClusterPort(settings.ClusterAddress, settings.GatewayPort, "--gateway-port");
    }

    public void Dispose() => _held.ForEach(socket => socket.Dispose());

    private void TryUrl(string url)
    {
        var address = BindingAddress.Parse(url);
        var error = address.Host switch
        {
            "localhost" => ListenOnBoth(IPAddress.Loopback, IPAddress.IPv6Loopback, address.Port),
            "*" or "+" => Listen(Socket.OSSupportsIPv6 ? IPAddress.IPv6Any : IPAddress.Any, address.Port),
            var host => Listen(IPAddress.Parse(host), address.Port),
        };
        if (error is null) return;
        throw new CommandException($"Cannot listen on {url}: {error.Message}. Choose another address with --urls.");
    }

    private void TryClusterPort(IPAddress address, int? given, string option)
    {
        if (Listen(address, given ?? 0) is not { } error) return;
        if (given is not { } port || error.SocketErrorCode == SocketError.AddressNotAvailable)
        {
            throw new CommandException($"Cannot listen on {address}. --cluster-address must be one of this machine's addresses.");
        }

        var endpoint = new IPEndPoint(address, port);
        throw new CommandException($"Cannot listen on {endpoint}: {error.Message}. Choose another port with {option}.");
    }

    // As Kestrel does: either family will do, unless another program has the port in one of them.
    private SocketException? ListenOnBoth(IPAddress v4, IPAddress v6, int port)
    {
        SocketException?[] errors = [Listen(v4, port), Listen(v6, port)];
        if (errors.All(error => error is not null)) return errors[0];
        return errors.FirstOrDefault(error => error?.SocketErrorCode == SocketError.AddressAlreadyInUse);
    }

    private SocketException? Listen(IPAddress address, int port)
    {
        try
        {
            var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            _held.Add(socket);
            if (address.Equals(IPAddress.IPv6Any)) socket.DualMode = true;
            socket.Bind(new IPEndPoint(address, port));
            socket.Listen();
            return null;
        }
        catch (SocketException error)
        {
            return error;
        }
    }
}
