using System.Collections.Concurrent;
using KarmaLane.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace KarmaLane.Rig;

/// <summary>A node with a provider of its own, for a test that changes the provider or reads the node's log.</summary>
public sealed class ProviderNode(Postgres postgres, LocalIssuer issuer) : TestNode(postgres)
{
    public LocalIssuer Issuer => issuer;

    public ConcurrentQueue<string> Log { get; } = new();

    public static async Task<ProviderNode> Start(Postgres postgres, Func<OidcSettings, OidcSettings>? change = null)
    {
        var issuer = await LocalIssuer.Start();
        var oidc = new OidcSettings(new Uri(issuer.Url), "karmalane", OidcSettings.DefaultRolesClaim)
        {
            ClientId = LocalIssuer.ClientId,
            ClientSecret = LocalIssuer.ClientSecret,
        };
        var node = new ProviderNode(postgres, issuer) { Web = new() { RateLimit = null, Oidc = change?.Invoke(oidc) ?? oidc } };
        await node.InitializeAsync();
        node.Services.GetRequiredService<ILoggerFactory>().AddProvider(new Recorder(node.Log));
        return node;
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await issuer.DisposeAsync();
    }

    private sealed class Recorder(ConcurrentQueue<string> lines) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
            => lines.Enqueue(formatter(state, exception));

        public void Dispose()
        {
            // The lines belong to the test.
        }
    }
}
