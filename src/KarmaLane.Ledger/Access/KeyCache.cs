using System.Collections.Concurrent;
using KarmaLane.Audit.Proofs;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;

namespace KarmaLane.Ledger.Access;

/// <summary>Finds who holds a key. What it remembers is dropped whenever any key is revoked, on any node.</summary>
public sealed class KeyCache
{
    private const int Capacity = 250_000;

    private readonly Database _database;
    private readonly Batcher<byte[], Dictionary<Hash, Caller>> _lookups;
    private Generation _known = new(default);

    public KeyCache(Database database) => (_database, _lookups) = (database, new(LookUp));

    public async ValueTask<Caller?> Find(string token, Revisions now)
    {
        var known = _known;
        if (!known.Revocations.Covers(now.Revocations) || known.Added > Capacity) _known = known = new(now.Revocations);

        if (known.Callers.TryGetValue(token, out var caller)) return caller;
        var hash = Tokens.Hash(token);
        if ((await _lookups.Add(hash).Result).TryGetValue(new Hash(hash), out caller) && known.Callers.TryAdd(token, caller)) Interlocked.Increment(ref known.Added);
        return caller;
    }

    private async Task<Dictionary<Hash, Caller>> LookUp(IReadOnlyList<byte[]> hashes) => (await _database.Bidding.Query(
        "SELECT hash, id, role, scheme, commuter, name FROM service.keys WHERE hash = ANY ($1) AND revoked_at IS NULL",
        row => (new Hash(row.GetFieldValue<byte[]>(0)),
            Caller.OfKey(row.GetGuid(1), row.GetString(2), row.Optional<string>(3), row.Optional<string>(4), row.Optional<string>(5))),
        [hashes.ToArray()])).ToDictionary();

    private sealed class Generation(Revision revocations)
    {
        public int Added;

        public Revision Revocations => revocations;

        public ConcurrentDictionary<string, Caller> Callers { get; } = new();
    }
}
