using KarmaLane.Audit.Proofs;

namespace KarmaLane.Ledger.Log;

/// <summary>
/// The only way into the books. An entry, its lines and its postings are made from the same data, in the caller's
/// transaction. Positions are gapless because the caller holds the scheme's lock.
/// </summary>
internal sealed class LogWriter(LedgerContext context, int scheme, DayRound round, Karma endowment, Instant now)
{
    private Frontier? _tree;
    private Supply? _supply;

    /// <summary>The round in which entries are booked. It moves on when the next opens.</summary>
    public DayRound Round { get; set; } = round;

    private LocalDate Day => Round.Date;

    private NpgsqlConnection Connection => context.Connection;

    public async Task<Supply> Supply() => _supply ??= await context.SupplyOf(scheme, endowment);

    public async Task<Entry> Append(LogEvent happened, Note note, ReadOnlyMemory<Line> lines = default)
    {
        _tree ??= await context.FrontierOf(scheme);
        var before = await Supply();
        var gained = Karma.Zero;
        foreach (var line in lines.Span) gained += line.Net;
        _supply = before.After(happened.CommutersAdded(lines.Length), endowment, gained);

        var (entry, stored, pages) = StoredEntry.Compose(_tree.Size, now, Day, happened, _supply, lines, note);
        await WriteEntry(entry, stored, _tree);
        if (pages.Length > 0) await WritePages(entry, pages);
        if (happened is Joined or Left or DaySettled or SeasonEnded or Refunded or Adjusted)
        {
            await WritePostings(entry, lines, before);
        }

        return entry;
    }

    private async Task WriteEntry(Entry entry, StoredEntry stored, Frontier tree)
    {
        using var hasher = new TreeHasher();
        byte[] subtrees = [.. tree.Add(hasher.Leaf(stored.Body), hasher).SelectMany(hash => hash.ToArray())];
        var (date, auction) = entry.Event switch
        {
            CapacitySet set => (set.Date, set.Auction),
            Refunded refund => (refund.Date, refund.Auction),
            LaneShut shut => (shut.Date, shut.Auction),
            ClosureSet closure => (closure.To, null),
            ClosureLifted lifted => ((await context.Entries.FindAsync(scheme, lifted.Closure))!.Day, null),
            _ => (Day, null),
        };
        var (roundId, roundIndex) = entry.Event switch
        {
            DayOpened opened => (opened.Round, Round.Index),
            DaySettled settled => (settled.Round, Round.Index),
            _ => (null, 0),
        };
        context.Entries.Add(new EntryRow(
            scheme, entry.Index, entry.Event.Kind, date, auction, now,
            stored.Body, stored.SaltKey, stored.Note, subtrees, roundId, roundIndex));
        await context.SaveChangesAsync();
    }

    private async Task WritePages(Entry entry, LinePage[] pages)
    {
        await using var copy = await Connection.Copy(
            "ledger.line_pages (scheme_id, entry, first_account, last_account, root, lines)");
        foreach (var page in pages)
        {
            await copy.WriteRowAsync(
                default, scheme, entry.Index, page.FirstAccount, page.LastAccount, page.Root.ToArray(), page.Text);
        }

        await copy.CompleteAsync();
    }

    private async Task WritePostings(Entry entry, ReadOnlyMemory<Line> lines, Supply before)
    {
        await using var postings = await PostingWriter.Begin(Connection, scheme, entry.Index, Day);
        if (entry.Supply.Issued != before.Issued) postings.Add(AccountRow.Issuer, before.Issued - entry.Supply.Issued);
        postings.Add(AccountRow.Pool, entry.Supply.Pool - before.Pool);

        // A posting is what opens or closes an account, so those are written even when they are zero.
        var keepZeros = entry.Event is Joined or Left;
        for (var i = 0; i < lines.Length; i++)
        {
            var (account, net) = (lines.Span[i].Account, lines.Span[i].Net);
            if (keepZeros || net != Karma.Zero) postings.Add(account, net);
            if (postings.IsFull) await postings.Flush();
        }

        await postings.Complete();
    }
}
