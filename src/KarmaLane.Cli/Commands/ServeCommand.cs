using KarmaLane.Cli.Hosting;
using KarmaLane.Core.Json;
using KarmaLane.Web;
using KarmaLane.Web.Telemetry;
using Microsoft.AspNetCore.Http;

namespace KarmaLane.Cli.Commands;

internal static class ServeCommand
{
    private const int ShortestAdminKey = 24;

    private static readonly Setting Role = new("--role", "all|silo|api", "What this node runs: everything, the grains alone, or the web tier alone.");
    private static readonly Setting RateLimit = new(
        "--rate-limit", "N|off", $"Requests a second for each staff or app key, {WebSettings.DefaultRateLimit} by default. A commuter gets a hundredth.");

    private static readonly Setting Cors = new("--cors", "ORIGINS", "The origins, separated by commas, whose pages may call the API.");
    private static readonly Setting LogFormat = new("--log-format", "text|json", "How log lines are written, text by default.");
    private static readonly Setting Dashboard = new("--dashboard", "on|off", "Serve Orleans's dashboard to admins at /dashboard. Off by default.");

    public static Setting PrivateWebhooks { get; } = new(
        "--allow-private-webhooks", "on|off", "Let webhooks go to loopback and private addresses. Off by default.");

    public static Setting Urls { get; } = new("--urls", "URL", $"Where to listen, {NodeSettings.DefaultUrls} by default. Separate several with semicolons.");

    public static Command Create()
    {
        Command command = new("serve", "Run a node. Nodes that are given the same database form one cluster.")
        {
            Urls, Store.DatabaseOption, Store.DataOption, Role, RateLimit, Cors, LogFormat, Dashboard, PrivateWebhooks,
        };
        foreach (var option in OidcOptions.All.Concat(NetworkOptions.All).Concat(MailOptions.All)) command.Add(option);
        command.SetAction(Serve);
        return command;
    }

    public static string ReadUrls(ParseResult parsed)
    {
        var urls = Urls.Read(parsed) ?? NodeSettings.DefaultUrls;
        return urls.Split(';').All(IsListenable) ? urls : throw Urls.Wrong($"an address such as {NodeSettings.DefaultUrls}");
    }

    public static string? ReadAdminKey() => Environment.GetEnvironmentVariable("KARMALANE_ADMIN_KEY")?.Trim() switch
    {
        null or "" => null,
        { Length: < ShortestAdminKey } => throw new UsageException($"KARMALANE_ADMIN_KEY must be {ShortestAdminKey} characters or more."),
        var key => key,
    };

    private static async Task Serve(ParseResult parsed, CancellationToken stop)
    {
        // Read first, so that a wrong option is reported before a database is started.
        var settings = new NodeSettings
        {
            ConnectionString = "",
            DataFolder = "",
            Urls = ReadUrls(parsed),
            AdminKey = ReadAdminKey(),
            Role = Role.Read(parsed, NodeRole.All, Words.TryParse, "all, silo or api"),
            Web = ReadWeb(parsed),
            Telemetry = ReadTelemetry(parsed),
        }.WithNetwork(parsed).WithMail(parsed);
        if (settings.Role != NodeRole.All && Store.DatabaseOption.Read(parsed) is null)
        {
            throw new UsageException("--role silo and --role api need --database, since the embedded database serves one node.");
        }

        PortCheck.EnsureFree(settings);

        // With JSON logs, standard output holds nothing else.
        var notices = settings.Telemetry.JsonLogs ? Console.Error : Console.Out;
        await using var store = await Store.Open(parsed, besideNode: false, stop);
        settings = settings with { ConnectionString = store.ConnectionString, DataFolder = store.DataFolder, Alone = store.Embedded is not null };
        await using var node = await Node.Start(settings, key => notices.WriteLine($"The first admin key, shown only this once: {key}"), stop);
        notices.WriteLine($"KarmaLane is listening on {node.Url}");
        await node.RunUntil(stop);
    }

    private static WebSettings ReadWeb(ParseResult parsed) => new()
    {
        RateLimit = RateLimit.Read(parsed)?.ToUpperInvariant() switch
        {
            null or "ON" => WebSettings.DefaultRateLimit,
            "OFF" => null,
            _ => RateLimit.ReadNumber(parsed, 1_000_000, "off, or a whole number from 1 to 1000000"),
        },
        CorsOrigins = [.. (Cors.Read(parsed) ?? "").Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries).Select(origin => origin.TrimEnd('/'))],
        AllowsPrivateWebhooks = PrivateWebhooks.ReadSwitch(parsed, off: "off", on: "on"),
        Oidc = OidcOptions.Read(parsed),
    };

    private static TelemetrySettings ReadTelemetry(ParseResult parsed) => new()
    {
        JsonLogs = LogFormat.ReadSwitch(parsed, off: "text", on: "json"),
        Dashboard = Dashboard.ReadSwitch(parsed, off: "off", on: "on"),
        Variables = Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal)).ToDictionary(name => name, Environment.GetEnvironmentVariable),
    };

    private static bool IsListenable(string url)
    {
        try
        {
            // Kestrel takes a host that it cannot read, such as one with a mistyped port, to mean every interface.
            return BindingAddress.Parse(url) is { Scheme: "http" or "https", Port: >= 0 and <= IPEndPoint.MaxPort, PathBase: "" } address
                && (address.Host is "*" or "+" || (address.Host == "localhost" && address.Port > 0) || (IPAddress.TryParse(address.Host, out _) && !address.Host.Contains("]:", StringComparison.Ordinal)));
        }
        catch (FormatException)
        {
            return false;
        }
    }
}
