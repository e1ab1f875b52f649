using KarmaLane.Storage.Model;
using Microsoft.EntityFrameworkCore;

namespace KarmaLane.Grains.Cluster;

/// <summary>The cluster's membership. Every change raises one version number, and fails if another change came first.</summary>
internal sealed class MembershipStore(Database database, Rewinds rewinds, LocalMember? silo = null)
{
    // More changes than another node can have seen beyond this one.
    private const int VersionLeap = 1_000;

    private volatile int _view;
    private Instant? _lastHeartbeat;

    /// <summary>Whether the table has lost something that this node saw or wrote.</summary>
    public bool WentBack { get; private set; }

    /// <summary>The last version that this node read while it was a member. Bids carry it, to be fenced by it.</summary>
    public int View => _view;

    public async Task<(int Version, IReadOnlyList<MemberRow> Rows)> Read()
    {
        var seen = _view;

        // One statement, so that the rows and the version agree.
        await using var context = database.QuickContext();
        var rows = await (from table in context.Set<MembershipVersionRow>()
                          from member in context.Set<MemberRow>().DefaultIfEmpty()
                          select new { table.Version, member }).ToListAsync();
        if (rows[0].Version < seen) await NoteRewind();

        var expelled = rows.Exists(row => row.member is { Status: MemberRow.Dead } dead && dead.Address == silo?.Address);
        if (!expelled) _view = Math.Max(_view, rows[0].Version);
        return (rows[0].Version, [.. rows.Select(row => row.member).OfType<MemberRow>()]);
    }

    /// <param name="rowVersion">The version of the row to replace, or null to add one.</param>
    public async Task<bool> TryWrite(MemberRow row, int? rowVersion, int tableVersion)
    {
        // One statement again: a node that froze inside a transaction here would stop the others from declaring it dead.
        var written = await database.Quick.Query(
            """
            WITH raised AS (
                UPDATE service.cluster_version SET version = @Version
                WHERE version = @tableVersion
                  AND coalesce((SELECT version FROM service.cluster_members WHERE address = @Address), -1) = @replaced
                RETURNING version)
            INSERT INTO service.cluster_members AS member
                (address, name, host, gateway_port, status, suspecters, suspected_at, started_at, alive_at, version)
            SELECT @Address, @Name, @Host, @GatewayPort, @Status, @Suspecters, @SuspectedAt, @StartedAt, @AliveAt, version
            FROM raised
            ON CONFLICT (address) DO UPDATE SET
                status = @Status, suspecters = @Suspecters, suspected_at = @SuspectedAt,
                alive_at = greatest(member.alive_at, @AliveAt), version = @Version
            RETURNING true
            """,
            reader => true,
            new
            {
                row.Address,
                row.Name,
                row.Host,
                row.GatewayPort,
                row.Status,
                row.Suspecters,
                row.SuspectedAt,
                row.StartedAt,
                row.AliveAt,
                row.Version,
                tableVersion,
                replaced = rowVersion ?? -1,
            });
        return written.Count == 1;
    }

    /// <summary>Also finds any rewind of more than a moment, since that loses the heartbeat before.</summary>
    public async Task<bool> Heartbeat(string address, Instant at)
    {
        var written = await database.Quick.Query(
            """
            UPDATE service.cluster_members SET alive_at = greatest(alive_at, @at)
            WHERE address = @address AND alive_at >= @last RETURNING alive_at
            """,
            row => row.GetFieldValue<Instant>(0), new { address, at, last = _lastHeartbeat ?? NodaConstants.UnixEpoch });

        if (written is [var aliveAt]) _lastHeartbeat = aliveAt;
        else if (_lastHeartbeat is not null && !WentBack) await NoteRewind();
        return written.Count > 0;
    }

    public async Task Remove(IReadOnlyList<string> addresses)
    {
        await using var context = database.QuickContext();
        await context.Set<MemberRow>().Where(row => addresses.Contains(row.Address)).ExecuteDeleteAsync();
    }

    // Orleans ignores a table older than one that it has seen, so the version leaps past all that were lost.
    private async Task NoteRewind()
    {
        await rewinds.Record();
        await database.Quick.Query(
            "UPDATE service.cluster_version SET version = greatest(version, @View) + @VersionLeap",
            row => true, new { View, VersionLeap });
        WentBack = true;
    }
}
