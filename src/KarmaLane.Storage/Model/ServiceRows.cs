namespace KarmaLane.Storage.Model;

// The schema "service": what is secret, personal or passing. It can be changed and erased without touching the books.

/// <param name="Revocations">Rises whenever keys are revoked, so that every node forgets the keys it has cached.</param>
/// <param name="RewoundAt">When a node last found that the database had gone back to an earlier state.</param>
/// <param name="PushKey">The key by which push services know this installation, encrypted as the key ring is.</param>
internal sealed record InstallationRow(
    int Id, string Name, byte[] PublicKey, long Revocations, Instant? RewoundAt, byte[]? PushKey);

/// <summary>One of the keys that protect forms and sign-ins under way, encrypted with a secret that the database lacks.</summary>
internal sealed record KeyRingRow(int Position, byte[] Sealed);

/// <param name="DueAt">When the day closes by itself; null under the manual clock.</param>
/// <param name="Rules">The entry that holds the rules in force.</param>
/// <param name="NextRules">The entry that holds the rules for the next day to open.</param>
/// <param name="SeasonDays">The days of the season that have settled.</param>
/// <param name="Ended">If so, the row describes the last round that was held.</param>
internal sealed record OpenDayRow(
    int SchemeId, LocalDate Date, byte[] Seed, Instant? DueAt, bool Sealed,
    long Opening, long Rules, long NextRules, int SeasonDays, int RoundIndex, bool Ended = false, bool Archived = false);

/// <summary>
/// A sealed bid, or with no auction a withdrawal. It is deleted, with its urgency, by the self-check of its round.
/// Only one round is open, so a bid in the next may take the row over.
/// </summary>
/// <param name="Replaced">The auction of the bid that this one replaced in the same round.</param>
internal sealed record BidRow(
    long Amount, int SchemeId, LocalDate Day, int Account, string? Auction, double? Urgency, int RoundIndex, string? Replaced);

/// <param name="LeftWith">The balance on leaving; null while enrolled.</param>
/// <param name="ImportedTrip">
/// What a roster last gave. The next is compared with this, since comparing it with the plan would reveal the plan.
/// </param>
internal sealed record CommuterRow(
    int SchemeId, string Id, int Account, string? Name, string? Email, string[] Plates,
    string? Tag, string? Strategy, long? LeftWith,
    string? ImportedTrip = null);

/// <summary>A plate or tag in the form in which it is looked up.</summary>
internal sealed record VehicleRow(int SchemeId, string Code, int Account);

/// <summary>
/// Each array holds one or more weeks of seven places, from Monday. A trip is in the round of its auction, whichever week holds
/// it, so a plan follows a change of rounds.
/// </summary>
internal sealed record PlanRow(int SchemeId, int Account, string?[] Auctions, double[] Urgencies);

/// <summary>A dated trip, or with no auction a skip. It is deleted by the self-check that ends its day.</summary>
/// <param name="Round">Empty where the day named no rounds, or all were skipped. Such a skip covers every round.</param>
internal sealed record TripRow(int SchemeId, int Account, LocalDate Day, string Round, string? Auction, double? Urgency);

internal sealed record PauseRow(int SchemeId, int Account, LocalDate FirstDay, LocalDate LastDay);

internal sealed record LearningRow(int SchemeId, int Account, double? Multiplier, byte[]? Habits);

/// <param name="CreatedBy">The member of staff who made it, if one did.</param>
/// <param name="IsLink">Nobody was told its token, so it acts only through its links and their sessions.</param>
internal sealed record KeyRow(
    Guid Id, byte[] Hash, string Role, string? Scheme, string? Commuter, string? Name, Instant CreatedAt, Instant? RevokedAt,
    string? CreatedBy = null, bool IsLink = false);

/// <summary>
/// A browser's session, or a one-time link to one. It rests on a key, or else on the provider's word for a subject.
/// </summary>
internal sealed record SessionRow(
    byte[] Hash, Guid? KeyId, string? Subject, string? Name, string[] Roles, bool IsLink, Instant ExpiresAt,
    Instant? StartedAt = null, Instant? SeenAt = null, string? Device = null);

internal sealed record PendingRosterRow(Guid Id, int Part, int SchemeId, byte[] Bytes, Instant ExpiresAt);

internal sealed record ActionRow(long Id, string? Scheme, Instant At, string Author, string Description, string? Reason);

internal sealed record AdjustmentRow(int SchemeId, string IdempotencyKey, byte[] Fingerprint, long Balance);

/// <summary>Added unchecked by the settlement itself, so that no round can miss its check.</summary>
internal sealed record SelfCheckRow(
    int SchemeId, LocalDate Day, int RoundIndex, string? Round, Instant? CheckedAt, string? Fault);
