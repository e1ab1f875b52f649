using System.Globalization;

namespace KarmaLane.Benchmarks.Service;

/// <param name="Median">Latency in milliseconds, as is <paramref name="P99"/>.</param>
internal sealed record Throughput(double PerSecond, double Median, double P99)
{
    public override string ToString() => $"{PerSecond,7:N0} a second, latency {Median:0.0} ms and {P99:0.0} ms";
}

/// <summary>Drives a node with wrk. Every request, the baseline's too, is built by one script for a random commuter.</summary>
internal sealed class Load(LiveCity city, Scratch data)
{
    private const int Connections = 256;

    public Task<Throughput> Health(int seconds) => Run(seconds, "GET /health/live");

    public Task<Throughput> Recommendations(int seconds) => Run(seconds, $"GET {city.Path}/commuters/c%d/recommendation?auction=a%d&urgency=0.%d");

    public async Task<Throughput> Bids(int seconds) =>
        await Run(seconds, $"PUT {city.Path}/days/{await city.OpenDay()}/bids/c%d", """{"auction":"a%d","urgency":0.%d}""");

    private async Task<Throughput> Run(int seconds, string target, string? body = null)
    {
        // In a body, the auction fills its placeholder exactly, and the urgency is two characters longer than its own.
        var content = body is null ? @"\r\n" : $@"Content-Type: application/json\r\nContent-Length: {body.Length + 2}\r\n\r\n{body}";
        await File.WriteAllTextAsync(data["load.lua"], $$"""
            local template = '{{target}} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {{city.AppKey}}\r\n{{content}}'
            math.randomseed({{Random.Shared.Next()}})
            function request()
              local commuter = math.random({{city.Commuters}})
              return string.format(template, commuter, {{LiveCity.FirstAuction}} + commuter % {{LiveCity.Auctions}}, math.random(1000, 9999))
            end
            function done(summary, latency)
              local errors = summary.errors
              print(summary.requests / summary.duration * 1e6, latency:percentile(50) / 1e3, latency:percentile(99) / 1e3,
                    errors.status + errors.connect + errors.read + errors.write + errors.timeout)
            end
            """);

        string[] arguments = ["-t1", $"-c{Connections}", $"-d{seconds}s", "--timeout=30s", "-s", data["load.lua"], city.Node.Url];
        var (code, report, error) = await Executable.Run("wrk", null, arguments);
        if (code != 0) throw new InvalidOperationException($"wrk failed: {error}");
        return Array.ConvertAll(report.Trim().Split('\n')[^1].Split('\t'), figure => double.Parse(figure, CultureInfo.InvariantCulture)) is [var rate, var median, var p99, 0]
            ? new Throughput(rate, median, p99)
            : throw new InvalidOperationException($"Requests failed:\n{report}");
    }
}
