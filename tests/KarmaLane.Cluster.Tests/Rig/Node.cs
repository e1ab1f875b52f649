using System.Globalization;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace KarmaLane.Cluster.Tests.Rig;

/// <param name="Status">0 if no answer came.</param>
internal sealed record Answer(int Status, byte[] Body, HttpResponseHeaders? Headers = null)
{
    public string Text => Encoding.UTF8.GetString(Body);

    public JsonNode Json => JsonNode.Parse(Body)!;

    public bool IsUnknown => Status is 0 or 503;

    public string this[string field] => Json[field]?.ToString() ?? "";

    /// <summary>From a Prometheus scrape.</summary>
    public double Metric(string name, string? label = null) => double.Parse(
        Text.Split('\n').Single(line => line.StartsWith($"{name}{{", StringComparison.Ordinal) && (label is null || line.Contains($"\"{label}\"")))
            .Split("} ")[1].Split(' ')[0],
        CultureInfo.InvariantCulture);

    public override string ToString() => $"{Status} {Text}";
}

/// <summary>One <c>karmalane serve</c>, which keeps its address when it is started again.</summary>
internal sealed class Node(string folder, string[] options, Wire? wire = null) : IDisposable
{
    public const string AdminKey = "an-admin-key-for-the-cluster-tests";

    // Longer than a node's own time-outs, so that the tests hear what it answers in the end.
    private static readonly HttpClient Http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(60) };
    private static int s_ports = Random.Shared.Next(100);

    private CancellationTokenSource _rotation = new();
    private Running? _process;

    public int Port { get; } = FreePort();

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
            using var listener = new TcpListener(IPAddress.Loopback, 8400 + (Interlocked.Increment(ref s_ports) % 100));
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
        _process = new Running(Program, ["serve", "--urls", $"http://127.0.0.1:{Port}", .. options], Variables, Log);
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

    public async Task<Answer> Send(string method, string path, object? body = null, string? key = AdminKey, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), $"http://127.0.0.1:{Port}{path}");
        request.Content = body switch { null => null, string text => new StringContent(text), _ => JsonContent.Create(body) };
        if (key is not null) request.Headers.Authorization = new("Bearer", key);
        foreach (var (name, value) in headers) request.Headers.Add(name, value);
        try
        {
            using var response = await Http.SendAsync(request, _rotation.Token);
            return new Answer((int)response.StatusCode, await response.Content.ReadAsByteArrayAsync(), response.Headers);
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException or IOException or SocketException)
        {
            return new Answer(0, []);
        }
    }

    /// <summary>Sends a request until its outcome is known, as clients must, and expects success.</summary>
    public async Task<Answer> Ask(string method, string path, object? body = null, string? key = AdminKey)
    {
        Answer answer = null!;
        await Wait.Until($"{method} {path} is answered", async () => !(answer = await Send(method, path, body, key)).IsUnknown);
        Assert.True(answer.Status is 200 or 204, $"{method} {path}: {answer}");
        return answer;
    }

    public async Task<StreamReader> Listen(string path) => new(await Http.GetStreamAsync($"http://127.0.0.1:{Port}{path}"));

    public void Dispose()
    {
        _process?.Dispose();
        _rotation.Dispose();
        wire?.Dispose();
    }

    private void Log(string line)
    {
        lock (Http) File.AppendAllLines(Path.Join(folder, $"node-{Port}.log"), [line]);
    }
}
