using KarmaLane.Ledger;
using KarmaLane.Ledger.Books;
using KarmaLane.People.Access;
using KarmaLane.People.Webhooks;

namespace KarmaLane.People.Roster;

/// <param name="Erased">How many people there were, leavers included.</param>
public sealed record ErasureReport(int Erased);

/// <summary>Forgets everyone in a scheme that has ended. The books stay whole, by account number alone.</summary>
public sealed class SchemeErasure(Bookkeeper bookkeeper)
{
    private static readonly string[] PersonalTables =
    [
        "vehicles", "plans", "trips", "pauses", "learning", "bids", "pending_rosters",
        "profiles", "join_requests", "push_subscriptions",
    ];

    /// <param name="confirmation">The scheme's id, typed again, since this cannot be undone.</param>
    public async Task<Outcome<ErasureReport>> EraseEveryone(SchemeState scheme, string? confirmation, string author)
    {
        if (confirmation != scheme.Slug)
        {
            return Refusal.Invalid("confirm", $"must be the scheme's id, {scheme.Slug}, since erasing cannot be undone");
        }

        await using var books = await bookkeeper.OpenPatiently(scheme.Id);
        if (!books.Scheme.Ended) return Refusals.NotEnded("erased");

        var which = new { scheme.Id, scheme.Slug };
        await books.Connection.Execute(
            """
            DELETE FROM service.sessions WHERE subject COLLATE "C" IN (SELECT id FROM service.commuters WHERE scheme_id = @Id);
            DELETE FROM service.sessions WHERE subject IN (SELECT subject FROM service.profiles WHERE scheme_id = @Id);
            DELETE FROM service.sessions
            WHERE key_id IN (SELECT id FROM service.keys WHERE scheme = @Slug AND commuter IS NOT NULL);
            DELETE FROM service.keys WHERE scheme = @Slug AND commuter IS NOT NULL
            """,
            which);
        var erased = await books.Connection.Execute("DELETE FROM service.commuters WHERE scheme_id = @Id", which);
        foreach (var table in PersonalTables)
        {
            await books.Connection.Execute($"DELETE FROM service.{table} WHERE scheme_id = @Id", which);
        }

        // A webhook holds nothing personal, and its receiver may have yet to hear of the end.
        await books.Context.Messages.Where(row => row.SchemeId == scheme.Id && row.Channel != WebhookChannel.ChannelName)
            .ExecuteDeleteAsync();
        await Keys.CountRevocation(books.Context);
        if (erased > 0) books.Record(author, $"Erased all {erased} people");
        await books.Commit();
        return new ErasureReport(erased);
    }
}
