using System.Collections.Concurrent;
using System.Net.Sockets;

namespace KarmaLane.Rig.Sites;

/// <summary>One node's way to the database, which a test can cut or silence.</summary>
public sealed class Wire : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<int, (Socket Node, Socket Database)> _open = new();
    private volatile bool _cut;
    private volatile bool _silent;

    public Wire(Postgres postgres)
    {
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true) _ = Carry(await _listener.AcceptSocketAsync(), (Detour ?? postgres).Port);
        });
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>Where new connections lead instead, as when a name points to another server.</summary>
    public Postgres? Detour { get; set; }

    /// <param name="clientPort">As pg_stat_activity gives it.</param>
    public bool Carries(int clientPort) => _open.ContainsKey(clientPort);

    /// <summary>Holds up all bytes, and tells neither end.</summary>
    public void Silence() => _silent = true;

    public void Cut()
    {
        _cut = true;
        foreach (var (node, database) in _open.Values)
        {
            node.Dispose();
            database.Dispose();
        }
    }

    public void Mend() => _cut = _silent = false;

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
    }

    private async Task Carry(Socket accepted, int port)
    {
        using var node = accepted;
        using var database = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        node.NoDelay = database.NoDelay = true;
        await database.ConnectAsync(IPAddress.Loopback, port);
        var clientPort = ((IPEndPoint)database.LocalEndPoint!).Port;
        _open[clientPort] = (node, database);
        if (!_cut) await Task.WhenAny(Pump(node, database), Pump(database, node));
        _open.TryRemove(clientPort, out _);
    }

    private async Task Pump(Socket from, Socket to)
    {
        var buffer = new byte[1 << 14];
        while (await from.ReceiveAsync(buffer) is > 0 and var length)
        {
            while (_silent && !_cut) await Task.Delay(20);
            await to.SendAsync(buffer.AsMemory(0, length));
        }
    }
}
