namespace KarmaLane.Storage.Model;

/// <summary>A message that waits to be sent. Once done it is deleted, unless its channel shows its last deliveries.</summary>
/// <param name="Account">Whom it is for, so that erasing them erases it.</param>
/// <param name="DueAt">The next attempt. While one is under way, the end of its sender's lease.</param>
/// <param name="Fault">Why the last attempt failed.</param>
internal sealed record MessageRow(
    Guid Id, int SchemeId, int? Account, string Channel, string Address, string Kind, string Content,
    Instant QueuedAt, Instant DueAt, Instant ExpiresAt, int Attempts, string? Fault, Instant? DoneAt);

/// <summary>The last entry of a scheme's log whose messages have been queued.</summary>
internal sealed record AnnouncedRow(int SchemeId, long Entry);

/// <summary>The last round for which a scheme's reminders have been queued, by its opening.</summary>
internal sealed record RemindedRow(int SchemeId, long Opening);

/// <summary>A browser that takes pushes for a commuter.</summary>
/// <param name="Session">The hash of the session that it ends with.</param>
internal sealed record PushSubscriptionRow(
    Guid Id, int SchemeId, int Account, string Endpoint, string PublicKey, string AuthSecret, byte[] Session, Instant CreatedAt);

/// <param name="Secret">Encrypted with a secret that the database lacks.</param>
/// <param name="AfterEntry">The log's last entry when it was made. It hears only of later ones.</param>
internal sealed record WebhookRow(Guid Id, int SchemeId, string Url, byte[] Secret, long AfterEntry, Instant CreatedAt);
