using Npgsql;

namespace KarmaLane.Rig.Sites;

/// <summary>Stops the next settlement inside its transaction, by locking a table that it has yet to write.</summary>
public sealed class HeldSettlement(Site site, NpgsqlConnection connection) : IAsyncDisposable
{
    public static async Task<HeldSettlement> Begin(Site site, bool afterPostings)
    {
        var address = site.Address;
        address.Pooling = false;
        var connection = new NpgsqlConnection(address.ConnectionString);
        await connection.OpenAsync();
        await using var hold = new NpgsqlCommand($"BEGIN; LOCK TABLE {(afterPostings ? "service.self_checks" : "ledger.postings")} IN SHARE MODE", connection);
        await hold.ExecuteNonQueryAsync();
        return new HeldSettlement(site, connection);
    }

    /// <summary>The node that has written a settlement's entry, and now waits.</summary>
    public async Task<Node> Settler()
    {
        Node? settler = null;
        await Wait.Until("a settlement is under way", async () =>
        {
            var ports = await site.Query<int>(
                """
                SELECT client_port FROM pg_stat_activity JOIN pg_locks USING (pid)
                WHERE datname = current_database() AND wait_event = 'relation' AND relation = 'ledger.entries'::regclass AND mode = 'RowExclusiveLock'
                """);
            return (settler = site.Nodes.FirstOrDefault(node => ports.Exists(node.Wire.Carries))) is not null;
        });
        return settler!;
    }

    public ValueTask DisposeAsync() => connection.DisposeAsync();
}
