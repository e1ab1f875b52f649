using KarmaLane.Core.Json;
using KarmaLane.Core.Pacing;
using KarmaLane.Ledger.Bidding;
using KarmaLane.Storage.Batching;

namespace KarmaLane.People.Roster;

/// <summary>Loads commuters' state. After a settlement every grain is out of date, so many share one query.</summary>
internal sealed class HoldingReader
{
    private readonly Database _database;
    private readonly Batcher<(int Scheme, string Id), Holding?[]> _loads;

    public HoldingReader(Database database) => (_database, _loads) = (database, new(LoadAll));

    /// <returns>Null unless the commuter is enrolled.</returns>
    public async Task<Holding?> Load(int scheme, string id)
    {
        var (all, place) = _loads.Add((scheme, id));
        return (await all)[place];
    }

    private async Task<Holding?[]> LoadAll(IReadOnlyList<(int Scheme, string Id)> wanted)
    {
        // LIMIT keeps each lookup a probe of its index, whatever the planner believes of the tables.
        var rows = await _database.Bidding.Query(
            """
            SELECT place, account, balance, strategy, multiplier, habits
            FROM unnest(@schemes, @ids) WITH ORDINALITY wanted (scheme, id, place)
            CROSS JOIN LATERAL (
                SELECT account, strategy FROM service.commuters WHERE scheme_id = scheme AND id = wanted.id LIMIT 1) commuter
            CROSS JOIN LATERAL (
                SELECT balance FROM ledger.accounts WHERE scheme_id = scheme AND number = account AND enrolled LIMIT 1) books
            LEFT JOIN LATERAL (
                SELECT multiplier, habits FROM service.learning
                WHERE scheme_id = scheme AND account = commuter.account LIMIT 1) learned ON true
            """,
            row => (Place: row.GetInt64(0) - 1, Holding: new Holding(
                row.GetInt32(1), new Karma(row.GetInt64(2)), row.IsDBNull(3) ? null : Words.Parse<Strategy>(row.GetString(3)),
                new Learning(row.Optional<double?>(4), row.Optional<byte[]>(5)))),
            new { schemes = wanted.Select(each => each.Scheme).ToArray(), ids = wanted.Select(each => each.Id).ToArray() });

        var holdings = new Holding?[wanted.Count];
        foreach (var (place, holding) in rows) holdings[place] = holding;
        return holdings;
    }
}
