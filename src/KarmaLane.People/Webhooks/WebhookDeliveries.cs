namespace KarmaLane.People.Webhooks;

/// <param name="Id">As in the header webhook-id.</param>
/// <param name="Fault">Why the last attempt failed.</param>
/// <param name="NextAttempt">Null once it has arrived or been given up.</param>
public sealed record WebhookDelivery(Guid Id, string Type, Instant QueuedAt, int Attempts, string? Fault, Instant? NextAttempt);

public sealed class WebhookDeliveries(Database database)
{
    /// <summary>Newest first.</summary>
    public async Task<List<WebhookDelivery>> Latest(int scheme, Guid webhook, int count)
    {
        var address = $"{webhook}";
        await using var context = database.Context();
        return await context.WebhookMessages(scheme).Where(row => row.Address == address)
            .OrderByDescending(row => row.QueuedAt).Take(count)
            .Select(row => new WebhookDelivery(
                row.Id, row.Kind, row.QueuedAt, row.Attempts, row.Fault, row.DoneAt == null ? row.DueAt : null))
            .ToListAsync();
    }
}

internal static class WebhookQueries
{
    /// <summary>They are for no account, and saying so lets the index pass over every commuter's messages.</summary>
    public static IQueryable<MessageRow> WebhookMessages(this LedgerContext context, int scheme) => context.Messages
        .Where(row => row.SchemeId == scheme && row.Account == null && row.Channel == WebhookChannel.ChannelName);
}
