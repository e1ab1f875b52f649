using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace KarmaLane.Rig;

public sealed record Received(IHeaderDictionary Headers, byte[] Body)
{
    public string Text => Encoding.UTF8.GetString(Body);

    public JsonNode Json => JsonNode.Parse(Body)!;
}

/// <summary>A server on loopback for what nodes post. Each test opens inboxes of its own.</summary>
public sealed class Receiver : IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, Inbox> _inboxes = new();
    private readonly WebApplication _app;

    private Receiver()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        _app = builder.Build();
        _app.Run(context => _inboxes[context.Request.Path].Take(context));
    }

    public string Url => _app.Urls.First();

    public static async Task<Receiver> Start()
    {
        var receiver = new Receiver();
        await receiver._app.StartAsync();
        return receiver;
    }

    public Inbox Open(int status = 200)
    {
        var path = $"/{Guid.NewGuid():N}";
        return _inboxes[path] = new Inbox(Url + path) { Status = status };
    }

    public ValueTask DisposeAsync() => _app.DisposeAsync();
}

public sealed class Inbox(string url)
{
    /// <summary>As a status: no answer, until the caller gives up.</summary>
    public const int Silence = 0;

    private readonly ConcurrentQueue<Received> _received = new();
    private int _abandoned;

    public string Url => url;

    public int Status { get; set; }

    public string? Location { get; set; }

    public IReadOnlyList<Received> All => [.. _received];

    /// <summary>How many callers have given up on its silence.</summary>
    public int Abandoned => _abandoned;

    public async Task<IReadOnlyList<Received>> Await(int count)
    {
        await Wait.Until($"{count} requests have arrived", () => _received.Count >= count);
        return All;
    }

    internal async Task Take(HttpContext context)
    {
        var status = Status;
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        var headers = new HeaderDictionary(context.Request.Headers.ToDictionary(StringComparer.OrdinalIgnoreCase));
        _received.Enqueue(new Received(headers, body.ToArray()));
        if (status != Silence)
        {
            (context.Response.StatusCode, context.Response.Headers.Location) = (status, Location);
            return;
        }

        await Task.Delay(Wait.Limit, context.RequestAborted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Interlocked.Increment(ref _abandoned);
    }
}
