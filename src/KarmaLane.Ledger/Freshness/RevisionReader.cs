using System.Collections.Frozen;

namespace KarmaLane.Ledger.Freshness;

/// <summary>How far every scheme, and the revoking of keys, has moved on.</summary>
public sealed record Revisions(Revision Revocations, FrozenDictionary<string, SchemeRevision> Schemes)
{
    internal Revision Total { get; } =
        Revocations with { Number = Revocations.Number + Schemes.Values.Sum(scheme => scheme.Revision.Number) };

    internal bool IsBehind(Revisions earlier) => Revocations.Number < earlier.Revocations.Number
        || earlier.Schemes.Any(was => Schemes.GetValueOrDefault(was.Key).Revision.Number < was.Value.Revision.Number);
}

/// <summary>Reads the revisions after a request has arrived. Requests that arrive together share one tiny query.</summary>
public sealed class RevisionReader
{
    private readonly Database _database;
    private readonly Rewinds _rewinds;
    private readonly Batcher<ValueTuple, Revisions> _reads;
    private Revisions? _last;

    public RevisionReader(Database database, Rewinds rewinds) =>
        (_database, _rewinds, _reads) = (database, rewinds, new(_ => ReadNow()));

    public Task<Revisions> Read() => _reads.Add(default).Result;

    private async Task<Revisions> ReadNow()
    {
        // Within an epoch every count only rises, so an equal sum means that nothing has changed.
        var total = await _database.Quick.Query(
            "SELECT service.epoch(), service.pulse()", row => new Revision(row.GetInt64(0), row.GetInt64(1)));
        if (total[0] == _last?.Total) return _last;

        var now = await ReadEach();
        if (_last is null || !now.IsBehind(_last)) return _last = now;

        await _rewinds.Record();
        return _last = await ReadEach();
    }

    private async Task<Revisions> ReadEach()
    {
        var rows = await _database.Quick.Query(
            """
            SELECT (SELECT service.epoch()), revocations, slug, schemes.id, revision
            FROM service.installation LEFT JOIN ledger.schemes ON true
            """,
            row => new
            {
                Revocations = new Revision(row.GetInt64(0), row.GetInt64(1)),
                Slug = row.Optional<string>(2),
                Scheme = new SchemeRevision(row.Optional<int>(3), new Revision(row.GetInt64(0), row.Optional<long>(4))),
            });
        var schemes = rows.Where(row => row.Slug is not null).ToFrozenDictionary(row => row.Slug!, row => row.Scheme);
        return new Revisions(rows[0].Revocations, schemes);
    }
}
