namespace KarmaLane.People.Outbox;

/// <summary>
/// Sends what is due, at least once. A node leases a few messages and renews the lease while it works, so no other sends them
/// unless it dies. It holds no transaction or lock while it waits for a receiver.
/// </summary>
public sealed class Dispatcher(Database database, IClock clock)
{
    private const int BatchSize = 50;
    private static readonly Duration Lease = Duration.FromSeconds(20);
    private static readonly TimeSpan Renewal = TimeSpan.FromSeconds(5);
    private static readonly Duration FirstWait = Duration.FromSeconds(2);
    private static readonly Duration LongestWait = Duration.FromMinutes(30);

    /// <returns>False if nothing was due.</returns>
    public async Task<bool> SendSome(IChannel channel, CancellationToken cancellation)
    {
        var leased = await Take(channel);
        if (leased.Count == 0) return false;

        var (now, unreported) = (clock.GetCurrentInstant(), leased.Keys.Select(message => message.Id).ToHashSet());
        using var turn = new SemaphoreSlim(1);
        foreach (var late in leased.Keys.Where(message => message.ExpiresAt <= now))
        {
            await Report(late, Delivery.Never("It was too late to send."));
        }

        var sending = channel.Send([.. leased.Keys.Where(message => message.ExpiresAt > now)], Report, cancellation);
        while (await Task.WhenAny(sending, Task.Delay(Renewal, CancellationToken.None)) != sending)
        {
            await InTurn(() => Renew(unreported));
        }

        await sending;
        return true;

        Task Report(Message message, Delivery delivery) => InTurn(() =>
            unreported.Remove(message.Id) ? Record(channel, message.Id, leased[message], delivery) : Task.CompletedTask);

        // A renewal must not overwrite the time of a retry.
        async Task InTurn(Func<Task> work)
        {
            await turn.WaitAsync(CancellationToken.None);
            try
            {
                await work();
            }
            finally
            {
                turn.Release();
            }
        }
    }

    public async Task ForgetDone(IChannel channel)
    {
        var oldest = clock.GetCurrentInstant() - channel.History;
        await using var context = database.Context();
        await context.Messages.Where(row => row.Channel == channel.Name && row.DoneAt < oldest).ExecuteDeleteAsync();
    }

    /// <returns>Each message, and which attempt this is.</returns>
    private async Task<Dictionary<Message, int>> Take(IChannel channel)
    {
        var now = clock.GetCurrentInstant();
        var rows = await database.Work.Query(
            """
            WITH due AS MATERIALIZED (
                SELECT id FROM service.messages WHERE channel = @channel AND done_at IS NULL AND due_at <= @now
                ORDER BY due_at LIMIT @BatchSize FOR UPDATE SKIP LOCKED),
            leased AS (
                UPDATE service.messages SET due_at = @until, attempts = attempts + 1 WHERE id IN (TABLE due) RETURNING *)
            SELECT id, scheme_id, account, address, kind, content, expires_at, attempts FROM leased ORDER BY queued_at
            """,
            row => (
                new Message(
                    row.GetGuid(0), row.GetInt32(1), row.Optional<int?>(2), channel.Name,
                    row.GetString(3), row.GetString(4), row.GetString(5), row.GetFieldValue<Instant>(6)),
                row.GetInt32(7)),
            new { channel = channel.Name, now, until = now + Lease, BatchSize });
        return rows.ToDictionary();
    }

    private async Task Renew(IEnumerable<Guid> ids)
    {
        var (leased, until) = (ids.ToArray(), clock.GetCurrentInstant() + Lease);
        await using var context = database.Context();
        await context.Messages.Where(row => leased.Contains(row.Id))
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.DueAt, until));
    }

    private async Task Record(IChannel channel, Guid id, int attempt, Delivery delivery)
    {
        var now = clock.GetCurrentInstant();
        await using var context = database.Context();
        var message = context.Messages.Where(row => row.Id == id);
        if (delivery.IsFinal && channel.History == Duration.Zero)
        {
            await message.ExecuteDeleteAsync();
            return;
        }

        var next = now + Duration.Min(FirstWait * Math.Pow(2, Math.Min(attempt - 1, 16)), LongestWait);
        Instant? doneAt = delivery.IsFinal ? now : null;
        await message.ExecuteUpdateAsync(set => set
            .SetProperty(row => row.Fault, delivery.Fault)
            .SetProperty(row => row.DueAt, next)
            .SetProperty(row => row.DoneAt, doneAt));
    }
}
