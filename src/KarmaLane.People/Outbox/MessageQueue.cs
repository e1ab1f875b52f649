namespace KarmaLane.People.Outbox;

internal static class MessageQueue
{
    private const int RowsPerStatement = 10_000;

    /// <summary>In the caller's transaction, which must have begun. An id that is waiting is not queued again.</summary>
    /// <returns>How many were new.</returns>
    public static async Task<int> Queue(this LedgerContext context, IEnumerable<Message> messages, Instant now)
    {
        var queued = 0;
        foreach (var chunk in messages.Chunk(RowsPerStatement))
        {
            queued += await context.Connection.Execute(
                """
                INSERT INTO service.messages
                    (id, scheme_id, account, channel, address, kind, content, expires_at, queued_at, due_at, attempts)
                SELECT *, @now, @now, 0
                FROM unnest(@ids, @schemes, @accounts, @channels, @addresses, @kinds, @contents, @expiries)
                ON CONFLICT (id) DO NOTHING
                """,
                new
                {
                    now,
                    ids = Array.ConvertAll(chunk, message => message.Id),
                    schemes = Array.ConvertAll(chunk, message => message.Scheme),
                    accounts = Array.ConvertAll(chunk, message => message.Account),
                    channels = Array.ConvertAll(chunk, message => message.Channel),
                    addresses = Array.ConvertAll(chunk, message => message.Address),
                    kinds = Array.ConvertAll(chunk, message => message.Kind),
                    contents = Array.ConvertAll(chunk, message => message.Content),
                    expiries = Array.ConvertAll(chunk, message => message.ExpiresAt),
                });
        }

        return queued;
    }
}
