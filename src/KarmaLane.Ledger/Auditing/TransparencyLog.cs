using KarmaLane.Audit.Proofs;
using KarmaLane.Audit.Receipts;
using KarmaLane.Audit.Signing;

namespace KarmaLane.Ledger.Auditing;

/// <summary>Checkpoints, entries, proofs, receipts and snapshots of a scheme's log.</summary>
public sealed class TransparencyLog(Database database, Notary notary)
{
    public async Task<string> Checkpoint(SchemeState scheme)
    {
        await using var context = database.Context();
        return (await Sign(context, scheme)).Note;
    }

    public async Task<Outcome<byte[]>> Entry(SchemeState scheme, long index)
    {
        await using var context = database.Context();
        return await context.Entries.FindAsync(scheme.Id, index) is { } entry
            ? entry.Body
            : Refusal.NotFound($"The log has no entry {index}.");
    }

    public async Task<Outcome<Hash[]>> Consistency(SchemeState scheme, long from, long to) => from >= 1 && from <= to
        ? await Prove(scheme, "to", to, () => MerkleTree.ConsistencyPath(from, to))
        : Refusal.Invalid("from", "must be at least 1, and at most \"to\"");

    public async Task<Outcome<Hash[]>> Inclusion(SchemeState scheme, long index, long size) => index >= 0 && index < size
        ? await Prove(scheme, "size", size, () => MerkleTree.InclusionPath(index, size))
        : Refusal.Invalid("index", "must be at least 0, and below \"size\"");

    public async Task<Outcome<Receipt>> Receipt(SchemeState scheme, DayRound round, int account)
    {
        await using var context = database.Context();
        if (await context.Settlements(scheme.Id).In(round).SingleOrDefaultAsync() is not { } entry
            || await context.PageFor(scheme.Id, entry.Position, account) is not { } page
            || page.Lines.LineOf(account) is null)
        {
            return Refusals.NoResult(round, scheme.LastSettled);
        }

        var (size, checkpoint) = await Sign(context, scheme);
        var pages = await context.PagesOf(scheme.Id, entry.Position).OrderBy(row => row.FirstAccount)
            .Select(row => new { row.FirstAccount, row.Root }).ToListAsync();
        return Audit.Receipts.Receipt.Create(
            checkpoint, new StoredEntry(entry.Body, entry.SaltKey, entry.Note),
            await context.HashesOf(scheme.Id, MerkleTree.InclusionPath(entry.Position, size)),
            [.. pages.Select(row => new Hash(row.Root))],
            pages.FindIndex(row => row.FirstAccount == page.FirstAccount), page.Lines, account);
    }

    /// <summary>The log as it stands now. Reading it holds no transaction open, however slow the reader.</summary>
    public async Task<IStoredLog> Snapshot(SchemeState scheme)
    {
        await using var context = database.Context();
        var (size, checkpoint) = await Sign(context, scheme);
        return new LogSnapshot(database, scheme.Id, size, checkpoint);
    }

    private async Task<Outcome<Hash[]>> Prove(SchemeState scheme, string sizeField, long size, Func<IReadOnlyList<Subtree>> path)
    {
        await using var context = database.Context();
        var entries = await context.SizeOf(scheme.Id);
        return size <= entries
            ? await context.HashesOf(scheme.Id, path())
            : Refusal.Invalid(sizeField, $"must be at most the log's size, {entries}");
    }

    private async Task<(long Size, string Note)> Sign(LedgerContext context, SchemeState scheme)
    {
        using var hasher = new TreeHasher();
        var tree = await context.FrontierOf(scheme.Id);
        return (tree.Size, notary.KeyFor(scheme.Key).Sign(new Checkpoint(scheme.Key.Name, tree.Size, tree.Root(hasher))));
    }
}
