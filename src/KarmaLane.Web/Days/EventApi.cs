using System.Diagnostics;
using System.Text.Json;
using KarmaLane.Storage.Connections;
using Microsoft.AspNetCore.Mvc;

namespace KarmaLane.Web.Days;

internal static class EventApi
{
    private const int DaysPerLook = 100;
    private static readonly TimeSpan KeepAlive = TimeSpan.FromSeconds(15);

    public static void MapEvents(this RouteGroupBuilder scheme) => scheme.MapGet("/events", Listen)
        .WithTags("Days").Allow(Permission.Public).WithMetadata(Weight.Listener).Produces<string>(contentType: "text/event-stream")
        .WithSummary("Listen for day-settled and day-opened, each with the day or round as its data, and for scheme-ended");

    /// <summary>An id says what has been heard, so a client that reconnects is sent just what it missed.</summary>
    private static async Task Listen(
        [FromHeader(Name = "Last-Event-ID")] string? lastEvent, HttpContext context, Visit visit,
        RevisionWatch watch, SchemeCache schemes, DayHistory days, IHostApplicationLifetime node)
    {
        var scheme = visit.Scheme;
        var heard = Heard.Parse(lastEvent) is { } earlier && !earlier.IsAheadOf(scheme) ? earlier : Heard.All(scheme);
        var response = context.Response;
        response.ContentType = "text/event-stream";
        response.Headers["X-Accel-Buffering"] = "no";

        // Events are a day apart, so most clients lose their connection before they have had one. Some keep an id only if it comes with data.
        await Send(response, $"retry: 2000\nevent: listening\ndata: {{}}\nid: {heard}");

        var quiet = Stopwatch.StartNew();
        try
        {
            while (!context.RequestAborted.IsCancellationRequested && !node.ApplicationStopping.IsCancellationRequested)
            {
                if (heard.IsBehind(scheme))
                {
                    heard = await CatchUp(response, heard, scheme, days);
                }
                else if (quiet.Elapsed > KeepAlive)
                {
                    quiet.Restart();
                    await Send(response, ": listening");
                }

                // What this client has heard may be lost in a new epoch. It connects again, and is put right.
                var now = (await watch.Next()).Schemes.GetValueOrDefault(scheme.Slug);
                if (now.Revision.Epoch != scheme.Revision.Epoch) return;
                scheme = await schemes.Get(now);
            }
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            // Ending the stream makes the client connect again.
        }
    }

    private static async Task<Heard> CatchUp(HttpResponse response, Heard heard, SchemeState scheme, DayHistory days)
    {
        var missed = await days.List(scheme, DaysPerLook, heard.Settled);
        foreach (var day in missed.Items)
        {
            var hasSettled = day.Status == DayStatus.Settled;
            heard = hasSettled ? heard with { Settled = day.When } : heard with { Opened = day.When };
            var data = JsonSerializer.Serialize(day, ApiJson.Options);
            await Send(response, $"event: {(hasSettled ? "day-settled" : "day-opened")}\ndata: {data}\nid: {heard}");
        }

        if (!scheme.Ended || missed.Next is not null) return heard;
        await Send(response, $"event: scheme-ended\ndata: {{}}\nid: {Heard.All(scheme)}");
        return Heard.All(scheme);
    }

    private static Task Send(HttpResponse response, string message) => response.WriteAsync($"{message}\n\n", response.HttpContext.RequestAborted);
}
