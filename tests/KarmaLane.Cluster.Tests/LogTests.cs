using KarmaLane.Web.Telemetry;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace KarmaLane.Cluster.Tests;

public sealed partial class LogTests
{
    [Theory]
    [InlineData("Orleans.Runtime.Catalog", "Could not deliver {Message}: System.TimeoutException")]
    [InlineData("KarmaLane.Grains", "Could not deliver a call: System.TimeoutException")]
    public void A_library_logs_no_values_and_nobody_logs_the_message_of_a_time_out(string category, string expected)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.AddTelemetry(new TelemetrySettings(), LogLevel.Information);
        using var sink = new Sink();
        builder.Logging.ClearProviders().AddProvider(sink);
        using var services = builder.Services.BuildServiceProvider();

        LogUndelivered(services.GetRequiredService<ILoggerFactory>().CreateLogger(category), new TimeoutException("commuter/1/ada PlaceBid(12.5)"), "a call");

        Assert.Equal(expected, sink.Line?.TrimEnd());
    }

    [LoggerMessage(LogLevel.Error, "Could not deliver {Message}")]
    private static partial void LogUndelivered(ILogger logger, Exception error, string message);

    private sealed class Sink : ILoggerProvider, ILogger
    {
        public string? Line { get; private set; }

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
            Line = $"{formatter(state, exception)}: {exception}";

        public void Dispose()
        {
        }
    }
}
