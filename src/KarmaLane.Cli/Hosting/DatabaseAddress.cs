using System.Globalization;
using System.Text.RegularExpressions;
using System.Web;
using Npgsql;

namespace KarmaLane.Cli.Hosting;

internal static partial class DatabaseAddress
{
    /// <summary>Reads an Npgsql connection string or a postgres:// URL. No message repeats it, since it may hold a password.</summary>
    public static string ToConnectionString(string address)
    {
        try
        {
            var settings = Url().Match(address.Trim()) is { Success: true } url ? FromUrl(url) : new(address);
            return string.IsNullOrEmpty(settings.Host) ? throw new FormatException() : settings.ConnectionString;
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            throw new UsageException("--database must read like postgres://user:password@host:5432/name or Host=…;Username=…;Password=…;Database=…");
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Match url)
    {
        var settings = new NpgsqlConnectionStringBuilder { Username = Part("user"), Password = Part("password") };
        settings.Database = Part("database");

        var query = HttpUtility.ParseQueryString(url.Groups["query"].Value);
        SetHosts(settings, query["host"] ?? Part("hosts") ?? "", query["port"]?.Split(','));
        foreach (var name in query.AllKeys.OfType<string>().Except(["host", "port"]))
        {
            // The names that libpq uses, in Npgsql's terms.
            var (key, value) = name switch
            {
                "sslmode" => ("SSL Mode", query[name]?.Replace("-", "", StringComparison.Ordinal)),
                "sslrootcert" => ("Root Certificate", query[name]),
                "sslcert" => ("SSL Certificate", query[name]),
                "sslkey" => ("SSL Key", query[name]),
                "connect_timeout" => ("Timeout", query[name]),
                "target_session_attrs" => ("Target Session Attributes", query[name]),
                "user" => ("Username", query[name]),
                "dbname" => ("Database", query[name]),
                _ => (name.Replace('_', ' '), query[name]),
            };
            settings[key] = value;
        }

        return settings;

        string? Part(string name) => url.Groups[name].Value is { Length: > 0 } text ? Uri.UnescapeDataString(text) : null;
    }

    /// <param name="ports">From the query: one for all hosts, or one for each.</param>
    private static void SetHosts(NpgsqlConnectionStringBuilder settings, string list, string[]? ports)
    {
        var hosts = list.Split(',');
        if (ports?.Length > 1 && ports.Length != hosts.Length) throw new FormatException();

        var servers = hosts.Select((host, index) => ReadServer(host, ports?[index % ports.Length])).ToList();
        if (servers is [var only]) (settings.Host, settings.Port) = (only.Host.Trim('[', ']'), only.Port);
        else settings.Host = string.Join(',', servers.Select(server => $"{server.Host}:{server.Port}"));
    }

    private static (string Host, int Port) ReadServer(string text, string? givenPort)
    {
        if (Server().Match(text) is not { Success: true } server) throw new FormatException();

        var port = givenPort ?? server.Groups["port"].Value;
        if (port == "") return (server.Groups["host"].Value, NpgsqlConnection.DefaultPort);
        return ushort.TryParse(port, CultureInfo.InvariantCulture, out var number)
            ? (server.Groups["host"].Value, number)
            : throw new FormatException();
    }

    // System.Uri takes only one host.
    [GeneratedRegex(
        @"^postgres(ql)?://((?<user>[^:@/?]*)(:(?<password>[^/?]*))?@)?(?<hosts>[^/?]*)(/(?<database>[^?]*))?(\?(?<query>.*))?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Url();

    [GeneratedRegex(@"^(?<host>\[[^\]]+\]|[^:]+|.*:.*:.*)(:(?<port>[^:]*))?$")]
    private static partial Regex Server();
}
