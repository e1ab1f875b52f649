using System.Net;

namespace KarmaLane.People.Mail;

/// <param name="TlsAtOnce">Whether the connection starts with TLS, and not with STARTTLS.</param>
public sealed record SmtpServer(string Host, int Port, bool TlsAtOnce, NetworkCredential? Login)
{
    private const int SubmissionPort = 587;
    private const int TlsSubmissionPort = 465;

    /// <summary>If so, nobody can listen in, and the server needs neither TLS nor a certificate that is trusted.</summary>
    public bool IsLoopback { get; init; } =
        Host == "localhost" || (IPAddress.TryParse(Host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Reads <c>smtp://user:password@host:port</c> or <c>smtps://</c>. Only the host is required.</summary>
    public static SmtpServer? Parse(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url)) return null;
        if (url is not { Scheme: "smtp" or "smtps", Host.Length: > 0, Port: not 0, PathAndQuery: "/", Fragment: "" }) return null;

        var tlsAtOnce = url.Scheme == "smtps";
        var port = url.Port > 0 ? url.Port : tlsAtOnce ? TlsSubmissionPort : SubmissionPort;
        return url.UserInfo.Split(':', 2) switch
        {
            [""] => new(url.DnsSafeHost, port, tlsAtOnce, Login: null),
            [{ Length: > 0 } user, var password] =>
                new(url.DnsSafeHost, port, tlsAtOnce, new(Uri.UnescapeDataString(user), Uri.UnescapeDataString(password))),
            _ => null,
        };
    }
}

/// <param name="Server">Without one, mail goes to a folder.</param>
public sealed record MailSettings(SmtpServer? Server = null, string From = MailSettings.DefaultFrom)
{
    public const string DefaultFrom = "karmalane@localhost";

    public static string FolderIn(string dataFolder) => Path.Combine(Path.GetFullPath(dataFolder), "outbox");
}
