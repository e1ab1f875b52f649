using System.Globalization;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace KarmaLane.Rig;

/// <summary>HTTP as an outside program sees it. A body is text or bytes as they are, and anything else as JSON.</summary>
public sealed record Api(string Root, string? Token)
{
    public static HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Wait.LongLimit };

    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(2);

    /// <summary>Gives up on the requests under way.</summary>
    public CancellationToken Cancellation { get; init; }

    public Task<Reply> Get(string path = "") => Send("GET", path);

    public Task<Reply> Put(string path, object? body) => Send("PUT", path, body);

    public Task<Reply> Post(string path, object? body = null) => Send("POST", path, body);

    public Task<Reply> Delete(string path) => Send("DELETE", path);

    public async Task<Reply> Send(string method, string path, object? body = null, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), Root + path);
        if (Token is not null) request.Headers.Authorization = new AuthenticationHeaderValue("Bearer", Token);
        foreach (var (name, value) in headers) request.Headers.TryAddWithoutValidation(name, value);
        request.Content = body switch
        {
            null => null,
            HttpContent content => content,
            byte[] bytes => new ByteArrayContent(bytes),
            _ => new StringContent(body as string ?? JsonSerializer.Serialize(body), Encoding.UTF8, "application/json"),
        };
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        patience.CancelAfter(Timeout);
        using var response = await Http.SendAsync(request, patience.Token);
        var answer = await response.Content.ReadAsByteArrayAsync(patience.Token);
        return new Reply((int)response.StatusCode, answer, response.Headers, response.Content.Headers.ContentType?.MediaType);
    }
}

public sealed record Reply(int Status, byte[] Bytes, HttpResponseHeaders Headers, string? MediaType)
{
    /// <summary>No answer came. Its status is 0.</summary>
    public static Reply None { get; } = new(0, [], new HttpResponseMessage().Headers, null);

    /// <summary>Whether the request may or may not have taken effect.</summary>
    public bool IsUnknown => Status is 0 or 503;

    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes)!;

    public IEnumerable<JsonNode> Items => Json["items"]!.AsArray().Select(item => item!);

    /// <summary>A field of the JSON, as text.</summary>
    public string? this[string field] => Json[field]?.ToString();

    /// <summary>From a Prometheus scrape.</summary>
    public double Metric(string name, string? label = null)
    {
        var sample = Text.Split('\n')
            .Where(line => line.StartsWith($"{name}{{", StringComparison.Ordinal))
            .Single(line => label is null || line.Contains($"\"{label}\""));
        return double.Parse(sample.Split("} ")[1].Split(' ')[0], CultureInfo.InvariantCulture);
    }

    public override string ToString() => $"{Status} {Text}";
}

public static class Replies
{
    public static async Task<Reply> Ok(this Task<Reply> sent)
    {
        var reply = await sent;
        if (reply.Status is not (200 or 204)) Assert.Fail($"{reply}");
        return reply;
    }

    public static async Task<Reply> Refused(this Task<Reply> sent, int status, string code, string naming = "")
    {
        var reply = await sent;
        Assert.True(reply.Status == status, $"Expected {status}, not {reply.Status}: {reply.Text}");
        Assert.Equal(("application/problem+json", code), (reply.MediaType, reply["code"]));
        Assert.Contains(naming, reply["detail"], StringComparison.Ordinal);
        return reply;
    }

    /// <summary>Asks until background work has made the condition true.</summary>
    public static async Task<Reply> Until(this Api api, string path, Func<Reply, bool> condition)
    {
        for (var attempt = 0; ; attempt++)
        {
            var reply = await api.Get(path);
            if (condition(reply)) return reply;
            Assert.True(attempt < 1_200, $"{path} still answers {reply.Text}");
            await Task.Delay(50);
        }
    }
}
