using KarmaLane.Audit.Proofs;
using KarmaLane.Ledger.Freshness;
using KarmaLane.Storage.Batching;

namespace KarmaLane.People.Access;

/// <summary>
/// Whether a key is still good, and who holds it. Revoking any key, on any node, outdates all that is remembered.
/// </summary>
public sealed class KeyValidator
{
    private const int Capacity = 250_000;

    private readonly Database _database;
    private readonly Batcher<byte[], Dictionary<Hash, Caller>> _lookups;
    private readonly FreshCache<string, GoodKey> _good = new();
    private int _kept;

    public KeyValidator(Database database) => (_database, _lookups) = (database, new(LookUp));

    /// <returns>Null for a key that is unknown or revoked.</returns>
    public async ValueTask<Caller?> Find(string token, Revisions now)
    {
        if (_good.Find(token, now.Revocations) is { } known) return known.Holder;

        var hash = Tokens.Hash(token);
        var holders = await _lookups.Add(hash).Result;
        if (!holders.TryGetValue(new Hash(hash), out var holder)) return null;

        if (Interlocked.Increment(ref _kept) % Capacity == 0) _good.Clear();
        return _good.Keep(token, new GoodKey(now.Revocations, holder)).Holder;
    }

    private async Task<Dictionary<Hash, Caller>> LookUp(IReadOnlyList<byte[]> hashes)
    {
        var holders = await _database.Bidding.Query(
            "SELECT id, role, scheme, commuter, name, hash FROM service.keys WHERE hash = ANY (@hashes) AND revoked_at IS NULL",
            row => (new Hash(row.GetFieldValue<byte[]>(5)), Caller.OfKey(
                row.GetGuid(0), row.GetString(1), row.Optional<string>(2), row.Optional<string>(3), row.Optional<string>(4))),
            new { hashes = hashes.ToArray() });
        return holders.ToDictionary();
    }

    private sealed record GoodKey(Revision Revision, Caller Holder) : IHasRevision;
}
