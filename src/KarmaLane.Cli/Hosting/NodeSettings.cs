using KarmaLane.Cli.Certificates;
using KarmaLane.People.Mail;
using KarmaLane.Web;
using KarmaLane.Web.Telemetry;
using Microsoft.Extensions.Logging;

namespace KarmaLane.Cli.Hosting;

internal enum NodeRole
{
    All,
    Silo,
    Api,
}

internal sealed record NodeSettings
{
    public const string DefaultUrls = "http://127.0.0.1:8080";

    public required string ConnectionString { get; init; }

    public required string DataFolder { get; init; }

    public string Urls { get; init; } = DefaultUrls;

    public NodeRole Role { get; init; }

    public string? AdminKey { get; init; }

    public WebSettings Web { get; init; } = new();

    /// <summary>The address in links. Null for the one that the node listens on.</summary>
    public Uri? PublicUrl { get; init; }

    public MailSettings Mail { get; init; } = new();

    public TelemetrySettings Telemetry { get; init; } = new();

    public CertificateFolder? Https { get; init; }

    /// <summary>Who is believed about a client's address and protocol.</summary>
    public IReadOnlyList<IPNetwork> TrustedProxies { get; init; } = [];

    public CertificateFolder? ClusterTls { get; init; }

    public IPAddress ClusterAddress { get; init; } = IPAddress.Loopback;

    public int? SiloPort { get; init; }

    public int? GatewayPort { get; init; }

    /// <summary>True when no other node can be using the database, so that members left by a crash are known to be dead.</summary>
    public bool Alone { get; init; }

    public LogLevel LogLevel { get; init; } = LogLevel.Information;
}
