namespace KarmaLane.People.Outbox;

/// <summary>The messages of one scheme that wait for one channel.</summary>
/// <param name="Failing">Those whose last attempt failed.</param>
/// <param name="Fault">Why one of those did.</param>
public sealed record Backlog(string Scheme, string Channel, int Waiting, int Failing, string? Fault);

public sealed class BacklogReader(Database database)
{
    /// <param name="scheme">Null for all.</param>
    public Task<List<Backlog>> Read(SchemeState? scheme = null) => database.Work.Query(
        """
        SELECT slug, channel, count(*)::int, count(fault)::int, max(fault)
        FROM service.messages JOIN ledger.schemes ON schemes.id = scheme_id
        WHERE done_at IS NULL AND (@all OR scheme_id = @id) GROUP BY slug, channel
        """,
        row => new Backlog(row.GetString(0), row.GetString(1), row.GetInt32(2), row.GetInt32(3), row.Optional<string>(4)),
        new { all = scheme is null, id = scheme?.Id ?? 0 });
}
