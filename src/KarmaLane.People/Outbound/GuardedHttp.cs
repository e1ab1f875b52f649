using System.Net;
using System.Net.Sockets;

namespace KarmaLane.People.Outbound;

/// <summary>HTTP to an address that a user gave.</summary>
internal static class GuardedHttp
{
    private const int TimeoutSeconds = 10;

    /// <summary>A redirect or a proxy would take the request to an address that the guard never saw.</summary>
    public static HttpClient Client(AddressGuard guard)
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = false,
            UseCookies = false,
            ActivityHeadersPropagator = null,
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
            ConnectTimeout = TimeSpan.FromSeconds(TimeoutSeconds),
            ConnectCallback = (connection, cancellation) => Connect(guard, connection.DnsEndPoint, cancellation),
        };
        var client = new HttpClient(handler) { Timeout = TimeSpan.FromSeconds(TimeoutSeconds) };
        client.DefaultRequestHeaders.UserAgent.ParseAdd("KarmaLane");
        return client;
    }

    /// <summary>Why a request got no answer, in words that repeat nothing that the other side sent.</summary>
    /// <returns>Null for an error that is not the other side's doing.</returns>
    public static string? Explain(Exception error) => error switch
    {
        TimeoutException or OperationCanceledException { InnerException: TimeoutException } =>
            $"No answer came within {TimeoutSeconds} seconds.",
        HttpRequestException { InnerException: RefusedException refused } => refused.Message,
        HttpRequestException { HttpRequestError: HttpRequestError.NameResolutionError } => "Its name was not found.",
        HttpRequestException { HttpRequestError: HttpRequestError.ConnectionError } => "No connection could be made.",
        HttpRequestException { HttpRequestError: HttpRequestError.SecureConnectionError } => "TLS failed. Check its certificate.",
        HttpRequestException => "Its answer was cut short, or was not HTTP.",
        _ => null,
    };

    // Connects to the very addresses that were checked, since a second look-up could give others.
    private static async ValueTask<Stream> Connect(AddressGuard guard, DnsEndPoint host, CancellationToken cancellation)
    {
        var allowed = Array.FindAll(await Dns.GetHostAddressesAsync(host.Host, cancellation), guard.Allows);
        if (allowed is []) throw new RefusedException(new(RefusalCode.Forbidden, "It leads to a private or reserved address."));

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(allowed, host.Port, cancellation);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
