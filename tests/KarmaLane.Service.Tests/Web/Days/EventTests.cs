using System.Net.ServerSentEvents;
using System.Text.Json.Nodes;

namespace KarmaLane.Service.Tests.Web.Days;

public class EventTests : OnSharedNode
{
    [Fact]
    public async Task A_listener_hears_each_day_settle_and_the_next_open()
    {
        var scheme = await Node.NewScheme();
        using var stream = await Listen(scheme, lastEvent: null);

        await scheme.Play();

        Assert.Equal([$"day-settled {Monday}", $"day-opened {Tuesday}"], await Read(stream, 2));
    }

    [Theory]
    [InlineData(0), InlineData(1), InlineData(2)]
    public async Task A_listener_who_reconnects_is_sent_what_they_missed(int heard)
    {
        string[] all = [$"day-settled {Monday}", $"day-opened {Tuesday}", $"day-settled {Tuesday}"];
        var scheme = await Node.NewScheme();
        using var first = await Listen(scheme, lastEvent: null);
        await scheme.Play();
        var last = (await Hear(first, heard))[^1];
        if (heard == 2) await scheme.Play();

        using var second = await Listen(scheme, last.EventId);

        Assert.Equal([all[heard]], await Read(second, 1));
    }

    [Fact]
    public async Task A_listener_who_was_away_for_days_hears_each_settle_and_only_the_last_open()
    {
        var scheme = await Node.NewScheme();
        for (var day = 0; day < 3; day++) await scheme.Play();

        using var stream = await Listen(scheme, lastEvent: $"{Monday}/{Tuesday}");

        Assert.Equal([$"day-settled {Tuesday}", "day-settled 2027-03-03", "day-opened 2027-03-04"], await Read(stream, 3));
    }

    [Fact]
    public async Task A_listener_hears_each_round_and_the_end_also_after_reconnecting_between_rounds()
    {
        var scheme = await Node.NewScheme(changes: TestNode.Rules(TestNode.ThereAndBack, new { lastDay = Monday }));
        using var first = await Listen(scheme, lastEvent: null);
        await scheme.Play();
        var heard = await Hear(first, 2);
        await scheme.Play();

        using var second = await Listen(scheme, heard[^1].EventId);

        Assert.Equal(
            ["day-settled am", "day-opened pm", "day-settled pm", "scheme-ended "],
            from item in heard.Concat(await Hear(second, 2))
            where item.EventType != "listening"
            select $"{item.EventType} {JsonNode.Parse(item.Data)!["round"]}");
    }

    private static async Task<HttpResponseMessage> Listen(TestScheme scheme, string? lastEvent)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{scheme.Public.Root}/events");
        if (lastEvent is not null) request.Headers.Add("Last-Event-ID", lastEvent);
        return await Api.Http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
    }

    private static async Task<IEnumerable<string>> Read(HttpResponseMessage stream, int days) =>
        (await Hear(stream, days)).Skip(1).Select(heard => $"{heard.EventType} {JsonNode.Parse(heard.Data)!["date"]}");

    /// <summary>The event that opens the stream, and then that many about days.</summary>
    private static async Task<List<SseItem<string>>> Hear(HttpResponseMessage stream, int days)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        return await SseParser.Create(await stream.Content.ReadAsStreamAsync()).EnumerateAsync(patience.Token).Take(1 + days).ToListAsync();
    }
}
