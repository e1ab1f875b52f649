using System.Collections.Frozen;
using KarmaLane.Ledger;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace KarmaLane.Web.Telemetry;

public sealed record TelemetrySettings
{
    public bool JsonLogs { get; init; }

    /// <summary>Off by default, since it times and counts every call to a grain.</summary>
    public bool Dashboard { get; init; }

    /// <summary>OpenTelemetry's own variables, whose names start with OTEL_.</summary>
    public IReadOnlyDictionary<string, string?> Variables { get; init; } = FrozenDictionary<string, string?>.Empty;

    public bool Exports => !string.IsNullOrEmpty(Variables.GetValueOrDefault("OTEL_EXPORTER_OTLP_ENDPOINT"));
}

public static class TelemetryHosting
{
    /// <summary>Logs and metrics always. Traces only with a collector to send them to, so that otherwise they cost nothing.</summary>
    public static void AddTelemetry(this WebApplicationBuilder builder, TelemetrySettings settings, LogLevel level)
    {
        builder.Configuration.AddInMemoryCollection(settings.Variables);
        builder.Logging.AddRedactedConsole(settings.JsonLogs, level);

        var telemetry = builder.Services.AddSingleton<Gauges>().AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("karmalane").AddEnvironmentVariableDetector())
            .WithMetrics(metrics => metrics
                .AddMeter(LedgerMetrics.MeterName, "Microsoft.AspNetCore.Hosting", "System.Runtime")
                .AddView("http.server.active_requests", MetricStreamConfiguration.Drop)
                .AddPrometheusExporter(scrape => scrape.ScrapeResponseCacheDurationMilliseconds = 0));
        if (!settings.Exports) return;

        builder.Services.AddHostedService(provider => provider.GetRequiredService<Gauges>());
        telemetry.UseOtlpExporter().WithTracing(traces => traces
            .AddAspNetCoreInstrumentation(web => web.Filter = context => !context.Request.Path.StartsWithSegments("/health"))
            .AddSource("Microsoft.Orleans.Application", RedactingSpanProcessor.SqlSource)
            .AddProcessor(new RedactingSpanProcessor()));
    }

    public static void MapMetrics(this WebApplication app) => app.MapPrometheusScrapingEndpoint(
        "/metrics", meterProvider: null, optionsName: null, configureBranchedPipeline: scrape => scrape.Use(async (context, next) =>
        {
            await context.RequestServices.GetRequiredService<Gauges>().Refresh();
            await next(context);
        })).Allow(Permission.Monitor);
}
