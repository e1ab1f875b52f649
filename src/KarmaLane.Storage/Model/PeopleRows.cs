namespace KarmaLane.Storage.Model;

/// <summary>How a scheme deals with people. None of it moves karma, so it stays out of the log.</summary>
/// <param name="Contact">Whom commuters can ask.</param>
/// <param name="Joining">Null while nobody can ask to join.</param>
/// <param name="MailDomains">Those whose confirmed addresses join without approval.</param>
internal sealed record SettingsRow(
    int SchemeId, string? Contact, string? Language, string? Joining, string[] MailDomains, bool ForbidsStaffKeys);

/// <summary>What a commuter has chosen, and what is known of reaching them. One who has no row has the defaults.</summary>
/// <param name="Notify">Null for off.</param>
/// <param name="MailFault">Why their address was refused for good.</param>
/// <param name="Subject">Their city account, where that is not their id.</param>
/// <param name="FirstMailbox">The address that they joined by or first gave up, so that it cannot join afresh.</param>
/// <param name="UnsubscribedAt">From then on, their address gets no invitation.</param>
/// <param name="UnconfirmedEmail">The last address that they gave themselves. It may be someone else's.</param>
internal sealed record ProfileRow(
    int SchemeId, int Account, string? Language, string? Notify, bool Reminds, string? MailFault,
    Instant? InvitedAt, Instant? SignedInAt, string? Subject, string? FirstMailbox = null, Instant? UnsubscribedAt = null,
    string? UnconfirmedEmail = null);

/// <summary>Someone who has proved an address or a city account, and waits to be let in.</summary>
/// <param name="Mailbox">The address without tag or case.</param>
internal sealed record JoinRequestRow(
    Guid Id, int SchemeId, string? Mailbox, string? Email, string? Subject, string Name, string[] Plates, string? Language,
    Instant AskedAt, Instant ExpiresAt);
