using Microsoft.Extensions.DependencyInjection.Extensions;

namespace KarmaLane.Web.Telemetry;

internal static class LogHosting
{
    private const string Timestamp = "yyyy-MM-dd'T'HH:mm:ss.fff'Z'";

    public static void AddRedactedConsole(this ILoggingBuilder logging, bool json, LogLevel level)
    {
        if (json) logging.AddJsonConsole(console => (console.UseUtcTimestamp, console.TimestampFormat) = (true, Timestamp));
        else logging.AddSimpleConsole(console => (console.SingleLine, console.UseUtcTimestamp, console.TimestampFormat) = (true, true, $"{Timestamp} "));

        logging.SetMinimumLevel(LogLevel.Warning)
            .AddFilter("KarmaLane", level)
            .AddFilter("Orleans", LogLevel.Error)
            .AddFilter("Orleans.Connections.Security", LogLevel.Warning)
            .AddFilter("Microsoft.AspNetCore.Hosting.Diagnostics", LogLevel.None)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);

        // Anyone can make these log, with a bad cookie or callback. ProviderLog says what is worth knowing, and not too often.
        logging.AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.Critical);
        logging.AddFilter("Microsoft.AspNetCore.Authentication", LogLevel.Critical);

        // It would warn that its keys are stored unencrypted, not knowing that the key ring seals them.
        logging.AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error);

        // These would log every message to a lost silo. Its loss is logged once, and the refusals are counted.
        foreach (var category in (string[])["Orleans.Messaging", "Orleans.Runtime.GrainDirectory", "Polly"]) logging.AddFilter(category, LogLevel.Critical);
        logging.Services.AddSingleton<LoggerFactory>();
        logging.Services.Replace(ServiceDescriptor.Singleton<ILoggerFactory, RedactingLoggerFactory>());
    }
}
