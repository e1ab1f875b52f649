using KarmaLane.Audit.Log;
using KarmaLane.Core.Schemes;

namespace KarmaLane.People.Outbox;

/// <summary>An entry that people or programs may want to hear of.</summary>
/// <param name="Round">The round that it opens or settles.</param>
/// <param name="Reason">The operator's, for a refund or a shutting.</param>
/// <param name="Source">Names this very entry, also among those that a database which went back writes in its place.</param>
internal sealed record News(SchemeState Scheme, Entry Entry, DayRound Round, string? Reason, string Source);

internal interface IAnnouncer
{
    /// <summary>Queues the messages for one entry, in the transaction that marks it as announced.</summary>
    Task Queue(LedgerContext context, News news, Instant now);
}

/// <summary>
/// Turns log entries into messages. An entry is its own job: it commits with what it reports and costs a settlement nothing,
/// and one that was rolled back is never seen.
/// </summary>
public sealed class LogFollower
{
    private static readonly string[] Newsworthy = [Kinds.Opening, Kinds.Settlement, Kinds.Refund, Kinds.Shutting, Kinds.End];

    private readonly Database _database;
    private readonly IEnumerable<IAnnouncer> _announcers;
    private readonly IClock _clock;

    internal LogFollower(Database database, IEnumerable<IAnnouncer> announcers, IClock clock) =>
        (_database, _announcers, _clock) = (database, announcers, clock);

    public Task<List<int>> SchemesWithNews() => _database.Work.Query(
        """
        SELECT id FROM ledger.schemes LEFT JOIN service.announced ON scheme_id = id
        WHERE (SELECT max(position) FROM ledger.entries WHERE scheme_id = schemes.id) > coalesce(entry, -1)
        """,
        row => row.GetInt32(0));

    /// <returns>False once there is no more, or if another node is at work on this scheme.</returns>
    public async Task<bool> AnnounceNext(int scheme)
    {
        await using var context = _database.Context();
        await context.Database.ExecuteSqlAsync(
            $"INSERT INTO service.announced (scheme_id, entry) VALUES ({scheme}, -1) ON CONFLICT DO NOTHING");
        await using var transaction = await context.Database.BeginTransactionAsync();
        var claimed = await context.Announced
            .FromSql($"SELECT * FROM service.announced WHERE scheme_id = {scheme} FOR UPDATE SKIP LOCKED").ToListAsync();
        if (claimed is not [var announced]) return false;

        var later = context.Entries.Where(entry => entry.SchemeId == scheme && entry.Position > announced.Entry);
        if (await later.MaxAsync(entry => (long?)entry.Position) is not { } last) return false;
        var next = await later.Where(entry => Newsworthy.Contains(entry.Kind))
            .OrderBy(entry => entry.Position).FirstOrDefaultAsync();
        if (next is not null)
        {
            var news = new News(
                await context.LoadScheme(scheme), Entry.Parse(next.Body), new DayRound(next.Day, next.RoundIndex),
                Note.Parse(next.Note).Reason, Convert.ToHexStringLower(next.Subtrees));
            foreach (var announcer in _announcers) await announcer.Queue(context, news, _clock.GetCurrentInstant());
        }

        context.Announced.Update(announced with { Entry = next?.Position ?? last });
        await context.SaveChangesAsync();
        await transaction.CommitAsync();
        return next is not null;
    }
}
