using KarmaLane.Cli.Hosting;
using KarmaLane.People.Push;
using KarmaLane.Web;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace KarmaLane.Browser.Tests.Rig;

[CollectionDefinition]
public sealed class InTheCity : ICollectionFixture<City>;

/// <summary>Two nodes on one database, and the city's OpenID Connect provider. Each test has a scheme of its own.</summary>
public sealed class City(Postgres postgres) : IAsyncLifetime
{
    private Node? _second;

    public TestNode Node { get; private set; } = null!;

    public LocalIssuer Issuer { get; private set; } = null!;

    /// <summary>Stands in for webhooks' receivers and for a push service.</summary>
    public Receiver Receiver { get; private set; } = null!;

    public string SecondUrl => _second!.Url;

    public async ValueTask InitializeAsync()
    {
        Issuer = await LocalIssuer.Start();
        var oidc = new OidcSettings(new Uri(Issuer.Url), "karmalane", OidcSettings.DefaultRolesClaim) { ClientId = LocalIssuer.ClientId, ClientSecret = LocalIssuer.ClientSecret };
        Receiver = await Receiver.Start();
        Node = new TestNode(postgres)
        {
            Web = new() { RateLimit = null, Oidc = oidc, AllowsPrivateWebhooks = true },
            Replacements = services => services.AddSingleton(new PushEndpoints(StandIn: new Uri(Receiver.Url))),
        };
        await Node.InitializeAsync();
        var settings = new NodeSettings
        {
            ConnectionString = Node.Database,
            DataFolder = Node.Folder,
            Urls = "http://127.0.0.1:0",
            Role = NodeRole.Api,
            Web = Node.Web,
            LogLevel = LogLevel.Warning,
            Telemetry = new() { Dashboard = true },
        };
        _second = await Cli.Hosting.Node.Start(settings, _ => { }, CancellationToken.None);
    }

    /// <param name="visitor">One who may be signed in already, or else a new one.</param>
    public async Task<Visitor> SignIn(string? key, Visitor? visitor = null)
    {
        visitor ??= new Visitor(Node.Url);
        await visitor.Get("/sign-in");
        Assert.Equal(303, (await visitor.Post("/sign-in", ("key", key!))).Status);
        return visitor;
    }

    public async Task<Visitor> SignInAtTheCity(string subject, Visitor? visitor = null)
    {
        visitor ??= new Visitor(Node.Url);
        Issuer.Visitor = (subject, [], null);
        Assert.Equal(303, (await visitor.Get(await visitor.Authorize())).Status);
        return visitor;
    }

    public async ValueTask DisposeAsync()
    {
        if (_second is not null) await _second.DisposeAsync();
        await Node.DisposeAsync();
        await Issuer.DisposeAsync();
        await Receiver.DisposeAsync();
    }
}
