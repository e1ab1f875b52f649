using KarmaLane.People.Outbox;
using Microsoft.Extensions.Logging;

namespace KarmaLane.People.Mail;

internal sealed partial class MailChannel(
    Func<IMailTransport> newTransport, MailComposer composer, Bounces bounces, ILogger<MailChannel> logger) : IChannel
{
    // So that a long queue is not tried against a dead server as fast as the database can record it.
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(1);

    private string? _lastFault;

    public string Name => Letter.Channel;

    public async Task Send(IReadOnlyList<Message> messages, Func<Message, Delivery, Task> report, CancellationToken cancellation)
    {
        await using var transport = newTransport();
        foreach (var (index, message) in messages.Index())
        {
            // Opened before the letter is written, so that no link is made for a mail that cannot leave.
            if (await Open(transport, cancellation) is { } fault)
            {
                foreach (var waiting in messages.Skip(index)) await report(waiting, Delivery.Later(fault));
                await Task.Delay(Rest, cancellation);
                return;
            }

            var delivery = await Deliver(transport, message, cancellation);
            if (delivery is { IsFinal: true, Fault: { } bounce }) await bounces.Record(message, bounce);
            await report(message, delivery);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The mail server takes no mail, which will wait: {Fault}")]
    private static partial void LogServerFault(ILogger logger, string fault);

    [LoggerMessage(LogLevel.Warning, "A mail of the kind {Kind} could not be written, and will be tried again")]
    private static partial void LogUnwritten(ILogger logger, string kind, Exception error);

    private async Task<string?> Open(IMailTransport transport, CancellationToken cancellation)
    {
        var fault = await transport.Open(cancellation);
        if (fault is not null && _lastFault is null) LogServerFault(logger, fault);
        return _lastFault = fault;
    }

    private async Task<Delivery> Deliver(IMailTransport transport, Message message, CancellationToken cancellation)
    {
        if (Mailboxes.Parse(message.Address) is not { } to) return Delivery.Never("Mail cannot be sent to such an address.");
        try
        {
            using var mail = await composer.Compose(message, to);
            return mail is null ? Delivery.Sent : await transport.Send(mail, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // Left to end the batch, it would do so each time, and the mail behind it would never go.
            LogUnwritten(logger, message.Kind, error);
            return Delivery.Later("The mail could not be written. The node's log says why.");
        }
    }
}
