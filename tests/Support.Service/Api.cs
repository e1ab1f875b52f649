using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace KarmaLane.Tests;

/// <summary>HTTP as an outside program sees it. A body is text or bytes as they are, and anything else as JSON.</summary>
public sealed record Api(string Root, string? Token)
{
    public static HttpClient Http { get; } = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromMinutes(2) };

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
        using var response = await Http.SendAsync(request);
        return new Reply((int)response.StatusCode, await response.Content.ReadAsByteArrayAsync(), response.Headers, response.Content.Headers.ContentType?.MediaType);
    }
}

public sealed record Reply(int Status, byte[] Bytes, HttpResponseHeaders Headers, string? MediaType)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes)!;

    public IEnumerable<JsonNode> Items => Json["items"]!.AsArray().Select(item => item!);

    /// <summary>A field of the JSON, as text.</summary>
    public string? this[string field] => Json[field]?.ToString();
}

public static class Replies
{
    public static async Task<Reply> Ok(this Task<Reply> sent)
    {
        var reply = await sent;
        Assert.True(reply.Status is 200 or 204, $"{reply.Status}: {reply.Text}");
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
