using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;

namespace KarmaLane.Cluster.Tests;

/// <summary>Takes OTLP over HTTP, and keeps it.</summary>
internal sealed class Collector(WebApplication app) : IAsyncDisposable
{
    private readonly ConcurrentQueue<(string Path, byte[] Body)> _received = new();

    public string Url => app.Urls.Single();

    /// <summary>Each span's trace, and its bytes as text. The numbers are fields of OTLP's messages.</summary>
    public IEnumerable<(string Trace, string Text)> Spans =>
        from request in Bodies("traces")
        from resource in Fields(request, 1)
        from scope in Fields(resource, 2)
        from span in Fields(scope, 2)
        select (Convert.ToHexStringLower(Fields(span, 1).Single()), Encoding.UTF8.GetString(span));

    public static async Task<Collector> Start()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var app = builder.Build();
        var collector = new Collector(app);
        app.Run(async context =>
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body);
            collector._received.Enqueue((context.Request.Path, body.ToArray()));
        });
        await app.StartAsync();
        return collector;
    }

    /// <summary>Protocol buffers keep strings as they are, so all of them can be found in this.</summary>
    public string Text(string signal) => string.Concat(Bodies(signal).Select(body => Encoding.UTF8.GetString(body)));

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private static IEnumerable<byte[]> Fields(byte[] message, int number)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        while (reader.BaseStream.Position < message.Length)
        {
            var tag = reader.Read7BitEncodedInt();
            if ((tag & 7) == 0) reader.Read7BitEncodedInt64();
            var value = reader.ReadBytes((tag & 7) switch { 0 => 0, 1 => 8, 5 => 4, _ => reader.Read7BitEncodedInt() });
            if (tag >> 3 == number) yield return value;
        }
    }

    private IEnumerable<byte[]> Bodies(string signal) => _received.Where(each => each.Path == $"/v1/{signal}").Select(each => each.Body);
}
