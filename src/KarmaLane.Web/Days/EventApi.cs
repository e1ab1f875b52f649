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
        .WithSummary("Listen for day-settled and day-opened, each with the day as its data");

    /// <summary>An id names the last day heard to settle and to open, so a client that reconnects is sent just what it missed.</summary>
    private static async Task Listen(
        [FromHeader(Name = "Last-Event-ID")] string? lastEvent, HttpContext context, Visit visit,
        RevisionWatch watch, SchemeCache schemes, DayHistory days, IHostApplicationLifetime node)
    {
        var scheme = visit.Scheme;
        var (settled, opened) = ParseId(lastEvent) is { } heard && !(heard.Settled >= scheme.OpenDay) ? heard : (scheme.LastSettled, scheme.OpenDay);
        var response = context.Response;
        response.ContentType = "text/event-stream";
        response.Headers["X-Accel-Buffering"] = "no";

        // Events are a day apart, so most clients lose their connection before they have had one. Some keep an id only if it comes with data.
        await Send(response, $"retry: 2000\nevent: listening\ndata: {{}}\n{Id(settled, opened)}");

        var quiet = Stopwatch.StartNew();
        try
        {
            while (!context.RequestAborted.IsCancellationRequested && !node.ApplicationStopping.IsCancellationRequested)
            {
                if (scheme.OpenDay != opened || (scheme.LastSettled is { } last && !(settled >= last)))
                {
                    foreach (var day in (await days.List(scheme, DaysPerLook, settled)).Items)
                    {
                        if (day.Status == DayStatus.Settled) settled = day.Date;
                        else opened = day.Date;
                        await Send(response, $"{Event(day)}\n{Id(settled, opened)}");
                    }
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

    private static string Event(Day day) =>
        $"event: {(day.Status == DayStatus.Settled ? "day-settled" : "day-opened")}\n"
        + $"data: {JsonSerializer.Serialize(day, KarmaJson.Options)}";

    private static string Id(LocalDate? settled, LocalDate opened) => $"id: {settled?.ToIso()}/{opened.ToIso()}";

    private static (LocalDate? Settled, LocalDate Opened)? ParseId(string? id) =>
        id?.Split('/') is [var settled, var opened] && Calendar.TryParseDate(opened, out var open)
            ? (Calendar.TryParseDate(settled, out var last) ? last : null, open)
            : null;

    private static Task Send(HttpResponse response, string message) => response.WriteAsync($"{message}\n\n", response.HttpContext.RequestAborted);
}
