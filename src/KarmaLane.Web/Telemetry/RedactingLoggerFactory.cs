using System.Net.Sockets;
using System.Security.Authentication;
using KarmaLane.Storage.Connections;

namespace KarmaLane.Web.Telemetry;

/// <summary>
/// Libraries quote what they were working on: Orleans, a call's grain key and arguments. So their lines are logged with the
/// blanks left unfilled, and an exception without its message unless it is of a kind that quotes nothing.
/// </summary>
internal sealed class RedactingLoggerFactory(LoggerFactory loggers) : ILoggerFactory
{
    private static readonly string[] Trusted = ["KarmaLane", "Orleans.Runtime.MembershipService"];

    public ILogger CreateLogger(string categoryName) =>
        new Logger(loggers.CreateLogger(categoryName), Trusted.Any(prefix => categoryName.StartsWith(prefix, StringComparison.Ordinal)));

    public void AddProvider(ILoggerProvider provider) => loggers.AddProvider(provider);

    public void Dispose()
    {
        // The container owns the factory within.
    }

    private sealed class Logger(ILogger inner, bool trusted) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (!inner.IsEnabled(logLevel)) return;
            var outline = exception is null ? null : new Outline(exception);
            if (trusted) inner.Log(logLevel, eventId, state, outline, formatter);
            else inner.Log(logLevel, eventId, TemplateOf(state) ?? eventId.ToString(), outline, static (template, _) => template);
        }

        private static string? TemplateOf(object? state) =>
            (state as IEnumerable<KeyValuePair<string, object?>>)?.FirstOrDefault(value => value.Key == "{OriginalFormat}").Value as string;
    }

    private sealed class Outline(Exception error) : Exception(Describe(error))
    {
        public override string ToString() => $"{Message}{Environment.NewLine}{error.StackTrace}";

        private static string Describe(Exception error) =>
            $"{error.GetType()}{(QuotesNothing(error) ? $": {error.Message}" : "")}{(error.InnerException is { } cause ? $" ---> {Describe(cause)}" : "")}";

        private static bool QuotesNothing(Exception error) => DatabaseErrors.QuotesNoData(error)
            || error is SocketException or AuthenticationException or RefusedException { Refusal.Code: RefusalCode.Unavailable };
    }
}
