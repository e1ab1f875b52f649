using System.Web;
using Npgsql;

namespace KarmaLane.Cli.Hosting;

internal static class DatabaseAddress
{
    /// <summary>Reads an Npgsql connection string or a postgres:// URL. No message repeats it, since it may hold a password.</summary>
    public static string ToConnectionString(string address)
    {
        try
        {
            var isUrl = address.StartsWith("postgres://", StringComparison.OrdinalIgnoreCase) || address.StartsWith("postgresql://", StringComparison.OrdinalIgnoreCase);
            var settings = isUrl ? FromUrl(new Uri(address)) : new NpgsqlConnectionStringBuilder(address);
            return string.IsNullOrEmpty(settings.Host) ? throw new FormatException() : settings.ConnectionString;
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            throw new UsageException("--database must read like postgres://user:password@host:5432/name or Host=…;Username=…;Password=…;Database=…");
        }
    }

    private static NpgsqlConnectionStringBuilder FromUrl(Uri url)
    {
        var user = url.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToList();
        var settings = new NpgsqlConnectionStringBuilder { Host = url.IdnHost };
        if (url.Port > 0) settings.Port = url.Port;
        if (user[0].Length > 0) settings.Username = user[0];
        if (user.Count > 1) settings.Password = user[1];
        if (url.AbsolutePath.Length > 1) settings.Database = Uri.UnescapeDataString(url.AbsolutePath[1..]);

        var query = HttpUtility.ParseQueryString(url.Query);
        foreach (var name in query.AllKeys.OfType<string>())
        {
            // The names that libpq uses, in Npgsql's terms.
            var (key, value) = name switch
            {
                "sslmode" => ("SSL Mode", query[name]?.Replace("-", "", StringComparison.Ordinal)),
                "sslrootcert" => ("Root Certificate", query[name]),
                "sslcert" => ("SSL Certificate", query[name]),
                "sslkey" => ("SSL Key", query[name]),
                "connect_timeout" => ("Timeout", query[name]),
                "user" => ("Username", query[name]),
                "dbname" => ("Database", query[name]),
                _ => (name.Replace('_', ' '), query[name]),
            };
            settings[key] = value;
        }

        return settings;
    }
}
