using System.Net.Security;
using System.Text;
using KarmaLane.People.Outbox;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace KarmaLane.People.Mail;

internal sealed class SmtpTransport(SmtpServer server) : IMailTransport
{
    private const int LongestFault = 200;
    private static readonly TimeSpan Goodbye = TimeSpan.FromSeconds(2);

    private readonly SmtpClient _client = new()
    {
        // As for HTTPS in .NET. A city's own authority often publishes no list.
        CheckCertificateRevocation = false,
        ServerCertificateValidationCallback = (_, _, _, errors) => errors == SslPolicyErrors.None || server.IsLoopback,
    };

    private SecureSocketOptions Security => server switch
    {
        { TlsAtOnce: true } => SecureSocketOptions.SslOnConnect,
        { IsLoopback: true } => SecureSocketOptions.StartTlsWhenAvailable,
        _ => SecureSocketOptions.StartTls,
    };

    public async Task<string?> Open(CancellationToken cancellation)
    {
        if (_client.IsConnected) return null;
        try
        {
            await _client.ConnectAsync(server.Host, server.Port, Security, cancellation);
            if (server.Login is { } login) await _client.AuthenticateAsync(login, cancellation);
            return null;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return Describe(error);
        }
    }

    public async Task<Delivery> Send(MimeMessage mail, CancellationToken cancellation)
    {
        try
        {
            await _client.SendAsync(mail, cancellation);
            return Delivery.Sent;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return error is SmtpCommandException { ErrorCode: SmtpErrorCode.RecipientNotAccepted } refusal
                   && RecipientRefusal.IsForGood((int)refusal.StatusCode, refusal.Message)
                ? Delivery.Never(Describe(error))
                : Delivery.Later(Describe(error));
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(Goodbye);
        await _client.DisconnectAsync(quit: true, patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _client.Dispose();
    }

    private static string Describe(Exception error)
    {
        var text = error is SmtpCommandException refusal ? $"{(int)refusal.StatusCode} {refusal.Message}" : error.Message;
        return string.Concat(text.EnumerateRunes().Take(LongestFault).Select(rune => Rune.IsControl(rune) ? new(' ') : rune));
    }
}
