namespace KarmaLane.Storage.Model;

// The schema "ledger": the books, by account number only. Auditors may read all of it. Amounts are micro-karma.

/// <param name="Revision">Rises with every commit that changes what a node may have cached of the scheme.</param>
internal sealed record SchemeRow(int Id, string Slug, long Endowment, long Revision);

/// <summary>Written only by the trigger on postings. Account 0 is the pool, and −1 is the issuer of all karma.</summary>
internal sealed record AccountRow(int SchemeId, int Number, long Balance, long LastEntry, bool Enrolled)
{
    public const int Pool = 0;
    public const int Issuer = -1;
}

internal sealed record PostingRow(long Entry, long Amount, int SchemeId, int Account, LocalDate Day);

/// <param name="Day">The day that the entry concerns: for a closure and its lifting, the last.</param>
/// <param name="Subtrees">The hashes of the perfect subtrees that end at this leaf, smallest first.</param>
/// <param name="Round">The round that it opens or settles, in a scheme that names rounds.</param>
/// <param name="RoundIndex">That round's place in its day, and otherwise 0.</param>
internal sealed record EntryRow(
    int SchemeId, long Position, string Kind, LocalDate Day, string? Auction, Instant At,
    byte[] Body, byte[] SaltKey, byte[] Note, byte[] Subtrees, string? Round, int RoundIndex);

internal sealed record LinePageRow(int SchemeId, long Entry, int FirstAccount, int LastAccount, byte[] Root, byte[] Lines);
