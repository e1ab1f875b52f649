using System.Collections.Frozen;
using System.Diagnostics;
using OpenTelemetry;

namespace KarmaLane.Web.Telemetry;

/// <summary>Paths, queries, grain keys and Orleans's error messages hold commuters, plates and bids. So a span keeps only what is listed here.</summary>
internal sealed class RedactingSpanProcessor : BaseProcessor<Activity>
{
    public const string SqlSource = "Npgsql";

    private static readonly FrozenSet<string> Harmless =
    [
        "http.request.method", "http.route", "http.response.status_code", "url.scheme", "network.protocol.version",
        "rpc.system", "rpc.system.name", "rpc.service", "rpc.method",
        "db.system.name", "db.namespace", "db.operation.name", "db.query.text", "db.response.status_code",
        "error.type", "exception.type",
    ];

    // Heartbeats and polls would each be a trace of their own, several a second.
    public override void OnStart(Activity data)
    {
        if (data.Source.Name != SqlSource || data.ParentSpanId != default) return;
        data.IsAllDataRequested = false;
        data.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
    }

    public override void OnEnd(Activity data)
    {
        foreach (var (name, _) in data.TagObjects.Where(tag => !Harmless.Contains(tag.Key)).ToList()) data.SetTag(name, null);
        data.SetStatus(data.Status);

        // Npgsql records an error's message as an event, which cannot be taken out. The span above still shows the failure.
        if (data.Events.Any(each => each.Name == "exception")) data.ActivityTraceFlags &= ~ActivityTraceFlags.Recorded;
    }
}
