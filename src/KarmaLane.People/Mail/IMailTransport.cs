using KarmaLane.People.Outbox;
using MimeKit;

namespace KarmaLane.People.Mail;

/// <summary>Carries one batch of mail out of the node.</summary>
internal interface IMailTransport : IAsyncDisposable
{
    /// <summary>Gets ready to send, unless it still is.</summary>
    /// <returns>Why nothing can be sent now, or null.</returns>
    Task<string?> Open(CancellationToken cancellation);

    /// <returns>A fault that is final only if the address is refused for good.</returns>
    Task<Delivery> Send(MimeMessage mail, CancellationToken cancellation);
}
