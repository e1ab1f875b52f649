namespace KarmaLane.Ledger.Statistics;

/// <param name="Overdue">Seconds since the open day's cut-off, or 0 before it.</param>
public sealed record SchemeStatus(
    string Slug, double Overdue, bool Sealed, int FailedChecks, int WaitingChecks, int Commuters,
    Karma Pool, IReadOnlyList<AuctionDay> LastSettled);

/// <summary>What those who run the service watch. It is read from the database, so every node reports the same.</summary>
public sealed class SchemeStatusReader(Database database, SchemeCache schemes, IClock clock)
{
    public async Task<IReadOnlyList<SchemeStatus>> Read()
    {
        var rows = await database.Quick.Query(
            """
            SELECT id, revision, slug, greatest(0, extract(epoch FROM @now - due_at))::float8, sealed, failed, waiting,
                   (SELECT -balance / endowment FROM ledger.accounts WHERE scheme_id = id AND number = -1)::int,
                   (SELECT balance FROM ledger.accounts WHERE scheme_id = id AND number = 0), service.epoch()
            FROM ledger.schemes JOIN service.open_days ON scheme_id = id
            CROSS JOIN LATERAL (SELECT count(fault)::int AS failed, count(*) FILTER (WHERE checked_at IS NULL)::int AS waiting
                                FROM service.self_checks WHERE scheme_id = id) checks
            """,
            row => (new SchemeRevision(row.GetInt32(0), new(row.GetInt64(9), row.GetInt64(1))), new SchemeStatus(
                row.GetString(2), row.GetDouble(3), row.GetBoolean(4), row.GetInt32(5),
                row.GetInt32(6), row.GetInt32(7), new Karma(row.GetInt64(8)), [])),
            new { now = clock.GetCurrentInstant() });

        List<SchemeStatus> all = [];
        foreach (var (revision, status) in rows)
        {
            var scheme = await schemes.Get(revision);
            var auctions = scheme.RecentDays.TakeLast(scheme.Rules.RoundsADay()).Reverse().SelectMany(day => day.Auctions);
            all.Add(status with { LastSettled = [.. auctions.DistinctBy(auction => auction.Id)] });
        }

        return all;
    }
}
