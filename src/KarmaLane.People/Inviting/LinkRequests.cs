using KarmaLane.People.Mail;
using KarmaLane.People.Outbox;

namespace KarmaLane.People.Inviting;

/// <summary>Mails a new sign-in link to whoever has an address. It tells its caller nothing, not even of a limit.</summary>
public sealed class LinkRequests(Database database, IClock clock)
{
    internal const string Kind = "sign-in";

    private const int MostAnHour = 3;
    private const int MostAccounts = 10;

    public async Task Ask(string address)
    {
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();

        // Locked, so that requests on several nodes are counted in turn.
        var rows = await context.Commuters.FromSql(
            $"""
            SELECT * FROM service.commuters
            WHERE email IS NOT NULL AND service.mailbox(email) = service.mailbox({address}) AND left_with IS NULL
            ORDER BY lower(email) <> lower({address}), scheme_id, account LIMIT {MostAccounts} FOR NO KEY UPDATE
            """).ToListAsync();

        // Within a scheme, an address that differs only by its +tag counts if none matches exactly.
        var exact = rows.FindAll(row => address.Equals(row.Email, StringComparison.OrdinalIgnoreCase));
        var now = clock.GetCurrentInstant();
        foreach (var row in exact.Concat(rows.Where(row => !exact.Exists(match => match.SchemeId == row.SchemeId))))
        {
            if (await CountSince(context, row, now - Duration.FromHours(1)) >= MostAnHour) continue;
            var mail = Letter.To(row.Email!, row.SchemeId, row.Account, Kind, content: "", now + Duration.FromDays(1));
            await context.Queue([mail], now);

            // Someone is waiting for this one, so it goes ahead of a round's results.
            await context.Messages.Where(each => each.Id == mail.Id)
                .ExecuteUpdateAsync(set => set.SetProperty(each => each.DueAt, NodaConstants.UnixEpoch));
        }

        await transaction.CommitAsync();
    }

    // A request is first a message that waits, and then a key of the same id.
    private static Task<int> CountSince(LedgerContext context, CommuterRow row, Instant since)
    {
        var waiting = from message in context.Messages
                      where message.SchemeId == row.SchemeId && message.Account == row.Account && message.Kind == Kind
                      select message.Id;
        var sent = from key in context.Keys
                   join scheme in context.Schemes on key.Scheme equals scheme.Slug
                   where scheme.Id == row.SchemeId && key.Commuter == row.Id && key.CreatedAt > since
                   where key.IsLink && key.CreatedBy == null
                   select key.Id;
        return waiting.Union(sent).CountAsync();
    }
}
