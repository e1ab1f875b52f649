using KarmaLane.Ledger;
using KarmaLane.Ledger.Books;
using KarmaLane.People.Mail;
using KarmaLane.People.Outbox;

namespace KarmaLane.People.Inviting;

/// <param name="Commuters">Their ids. If left out, all with an address who never signed in.</param>
public sealed record InvitationRequest(IReadOnlyList<string?>? Commuters = null);

/// <param name="Queued">
/// Leaves out those who have no address, whose address bounced, who unsubscribed, and whose invitation is still waiting.
/// </param>
public sealed record InvitationReport(int Queued);

/// <summary>The commuters who never signed in, those of them who can be invited, and those of these who were.</summary>
public sealed record Outsiders(int All, int Reachable, int Invited);

/// <summary>Queues a mail with a sign-in link for many commuters at once.</summary>
public sealed class Invitations(Bookkeeper bookkeeper, Database database)
{
    internal const string Kind = "invitation";

    private const int MostNamed = 10_000;
    private const int RowsAtOnce = 10_000;

    public async Task<Outcome<InvitationReport>> Send(SchemeState scheme, InvitationRequest request, string author)
    {
        if (request.Commuters is not { } ids) return await SendToOutsiders(scheme, again: true, author);
        if (ids.Count > MostNamed) return Refusal.Invalid("commuters", $"must list at most {MostNamed:N0} commuters");

        await using var books = await bookkeeper.Open(scheme.Id);
        string[] named = [.. ids.Where(id => Details.FaultInId(id) is null).OfType<string>()];
        var rows = books.Context.Commuters
            .Where(row => row.SchemeId == scheme.Id && row.LeftWith == null && named.Contains(row.Id));
        var enrolled = await rows.Select(row => row.Id).ToHashSetAsync();
        foreach (var (index, id) in ids.Index())
        {
            if (id is null || !enrolled.Contains(id)) return Refusal.Invalid($"commuters[{index}]", "is not enrolled");
        }

        return await Queue(books, Invitable(books.Context, rows), author);
    }

    /// <param name="again">Whether those who were invited before are invited once more.</param>
    public async Task<Outcome<InvitationReport>> SendToOutsiders(SchemeState scheme, bool again, string author)
    {
        await using var books = await bookkeeper.OpenPatiently(scheme.Id);
        var invitable = Invitable(books.Context, books.Context.NeverSignedIn(scheme));
        return await Queue(books, again ? invitable : invitable.Where(each => each.Profile!.InvitedAt == null), author);
    }

    public async Task<Outsiders> CountOutsiders(SchemeState scheme)
    {
        await using var context = database.Context();
        var all = context.NeverSignedIn(scheme);
        var reachable = Invitable(context, all);
        return new(
            await all.CountAsync(), await reachable.CountAsync(),
            await reachable.CountAsync(each => each.Profile!.InvitedAt != null));
    }

    private static IQueryable<Addressee> Invitable(LedgerContext context, IQueryable<CommuterRow> rows) =>
        rows.WhoTakeMail(context).Where(each => each.Profile!.UnsubscribedAt == null);

    private static async Task<Outcome<InvitationReport>> Queue(OpenBooks books, IQueryable<Addressee> invitable, string author)
    {
        if (books.Scheme.Ended) return Refusals.Ended;

        var (context, scheme, expiry) = (books.Context, books.Scheme.Id, books.Now + SignInLinks.Lifetime);
        var wanted = invitable.Select(each => each.Row).Where(row => !context.Messages.Any(waiting =>
            waiting.SchemeId == scheme && waiting.Account == row.Account
            && waiting.Kind == Kind && waiting.Address == row.Email));
        var (queued, last) = (0, await books.LastAccount());
        for (var after = 0; after < last; after += RowsAtOnce)
        {
            var rows = await wanted.Where(row => row.Account > after && row.Account <= after + RowsAtOnce).ToListAsync();
            queued += await context.Queue(
                rows.Select(row => Letter.To(row.Email!, scheme, row.Account, Kind, content: "", expiry)), books.Now);
            await MarkInvited(books, [.. rows.Select(row => row.Account)]);
        }

        if (queued > 0) books.Record(author, $"Invited {queued} by e-mail");
        await books.Commit(outdatesCaches: false);
        return new InvitationReport(queued);
    }

    private static Task<int> MarkInvited(OpenBooks books, int[] accounts) => books.Connection.Execute(
        """
        INSERT INTO service.profiles (scheme_id, account, reminds, invited_at) SELECT @Id, unnest(@accounts), false, @Now
        ON CONFLICT (scheme_id, account) DO UPDATE SET invited_at = excluded.invited_at
        """,
        new { books.Scheme.Id, accounts, books.Now });
}
