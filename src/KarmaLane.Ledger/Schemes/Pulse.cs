using System.Collections.Frozen;
using KarmaLane.Ledger.Storage;

namespace KarmaLane.Ledger.Schemes;

public readonly record struct SchemeRevision(int Id, long Revision);

/// <summary>How far every scheme, and the revoking of keys, has moved on.</summary>
public sealed record Revisions(long Total, long Revocations, FrozenDictionary<string, SchemeRevision> Schemes);

/// <summary>
/// Tells a request whether what its node has cached is still true. The answer is read from the database after the request
/// arrived, so it needs no clock, lease or message between nodes. Requests that arrive together share one tiny query.
/// </summary>
public sealed class Pulse
{
    private readonly Database _database;
    private readonly Batcher<ValueTuple, Revisions> _reads;
    private Revisions _last = new(-1, 0, FrozenDictionary<string, SchemeRevision>.Empty);

    public Pulse(Database database) => (_database, _reads) = (database, new(_ => ReadNow()));

    public Task<Revisions> Read() => _reads.Add(default).Result;

    private async Task<Revisions> ReadNow()
    {
        // Every count only rises, so an equal sum means that nothing has changed.
        var total = await _database.Quick.Query("SELECT service.pulse()", reader => reader.GetInt64(0));
        if (total[0] == _last.Total) return _last;

        var rows = await _database.Quick.Query(
            "SELECT revocations, slug, schemes.id, revision FROM service.installation LEFT JOIN ledger.schemes ON true",
            reader => (Revocations: reader.GetInt64(0), Slug: reader.Optional<string>(1), At: new SchemeRevision(reader.Optional<int>(2), reader.Optional<long>(3))));
        return _last = new Revisions(
            rows[0].Revocations + rows.Sum(row => row.At.Revision),
            rows[0].Revocations,
            rows.Where(row => row.Slug is not null).ToFrozenDictionary(row => row.Slug!, row => row.At));
    }
}
