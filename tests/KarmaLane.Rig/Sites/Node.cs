using System.Net.Sockets;

namespace KarmaLane.Rig.Sites;

/// <summary>One <c>karmalane serve</c>, which keeps its address when it is started again.</summary>
public sealed class Node(string folder, string[] options, Wire? wire = null) : IDisposable
{
    public const string AdminKey = "an-admin-key-for-the-cluster-tests";

    // Longer than a node's own time-outs, so that the tests hear what it answers in the end.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);
    private static readonly Lock Logging = new();
    private static int s_ports = Random.Shared.Next(500);

    private CancellationTokenSource _rotation = new();
    private Running? _process;

    public int Port { get; } = FreePort();

    public string Url => $"http://127.0.0.1:{Port}";

    public string Program { get; set; } = Running.KarmaLane;

    public Wire Wire => wire!;

    public Running Process => _process!;

    public Dictionary<string, string> Variables { get; } = new() { ["KARMALANE_ADMIN_KEY"] = AdminKey, ["KARMALANE_RATE_LIMIT"] = "off" };

    /// <summary>Whether a proxy would send it requests.</summary>
    public bool InRotation { get; private set; }

    /// <summary>Below the range that the system hands out, so that nothing takes it while its node is down.</summary>
    public static int FreePort()
    {
        while (true)
        {
            using var listener = new TcpListener(IPAddress.Loopback, 8400 + (Interlocked.Increment(ref s_ports) % 500));
            try
            {
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
                // Taken; the next may be free.
            }
        }
    }

    public Node Launch()
    {
        _process?.Dispose();
        _process = new Running(Program, ["serve", "--urls", Url, .. options], Variables, Log);
        return this;
    }

    public async Task<Node> Ready()
    {
        await Wait.Until($"node {Port} is ready", async () =>
        {
            if (Process.HasExited) Assert.Fail($"Node {Port} exited with {await Process.Exit()}: {Process.Output}");

            // Until it says so, whatever answers on its port is some other program.
            return Process.Output.Contains("is listening") && await IsReady();
        });
        InRotation = true;
        return this;
    }

    public async Task<bool> IsReady() => (await Send("GET", "/health/ready", key: null)).Status == 200;

    /// <summary>Sends it no more, and gives up on the requests that it holds.</summary>
    public void Abandon()
    {
        InRotation = false;
        Interlocked.Exchange(ref _rotation, new()).Cancel();
    }

    public void Kill()
    {
        Process.Signal(Signals.Kill);
        Abandon();
    }

    /// <returns><see cref="Reply.None"/> if the node is down, silent or abandoned.</returns>
    public async Task<Reply> Send(
        string method, string path, object? body = null, string? key = AdminKey, params (string Name, string Value)[] headers)
    {
        try
        {
            var api = new Api(Url, key) { Timeout = Patience, Cancellation = _rotation.Token };
            return await api.Send(method, path, body, headers);
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException or IOException or SocketException)
        {
            return Reply.None;
        }
    }

    /// <summary>Sends a request until its outcome is known, as clients must, and expects success.</summary>
    public async Task<Reply> Ask(string method, string path, object? body = null, string? key = AdminKey)
    {
        var answer = Reply.None;
        await Wait.Until($"{method} {path} is answered", async () => !(answer = await Send(method, path, body, key)).IsUnknown);
        Assert.True(answer.Status is 200 or 204, $"{method} {path}: {answer}");
        return answer;
    }

    public async Task<StreamReader> Listen(string path) => new(await Api.Http.GetStreamAsync(Url + path).WaitAsync(Patience));

    public void Dispose()
    {
        _process?.Dispose();
        _rotation.Dispose();
        wire?.Dispose();
    }

    private void Log(string line)
    {
        lock (Logging) File.AppendAllLines(Path.Join(folder, $"node-{Port}.log"), [line]);
    }
}
