namespace KarmaLane.Storage.Connections;

/// <summary>
/// A frozen node keeps its locks for as long as its sockets stay open, and PostgreSQL's idle time-outs do not run in
/// mid-COPY or mid-batch. So live nodes end any session of ours that blocks another, and waits for its client long after its last
/// statement began or ended.
/// </summary>
internal sealed class StalledSessions(Database database)
{
    public Task Evict() => database.Quick.Query(
        """
        WITH stalled AS MATERIALIZED (
            SELECT pid FROM pg_stat_activity holder
            WHERE datname = current_database() AND usename = current_user AND application_name = @ApplicationName
              AND xact_start IS NOT NULL AND wait_event_type = 'Client' AND state_change < now() - interval '15 seconds'
              AND EXISTS (SELECT FROM pg_stat_activity waiter
                          WHERE waiter.wait_event_type = 'Lock' AND holder.pid = ANY (pg_blocking_pids(waiter.pid))))
        SELECT pg_terminate_backend(pid) FROM stalled
        """,
        reader => reader.GetBoolean(0), new { Database.ApplicationName });
}
