using KarmaLane.Ledger.Books;
using KarmaLane.People.Inviting;
using KarmaLane.People.Mail;
using KarmaLane.People.Outbox;
using KarmaLane.People.Roster;
using KarmaLane.Storage;

namespace KarmaLane.People.Newcomers;

/// <param name="Email">An address that they have confirmed.</param>
/// <param name="CityAccount">The subject of a city account that they were signed in to.</param>
/// <param name="Commuter">The id under which the roster already has them, perhaps as a leaver, or has their address.</param>
public sealed record JoinRequest(
    Guid Id, string Name, string? Email, string? CityAccount, IReadOnlyList<string> Plates, Instant AskedAt, string? Commuter);

/// <summary>The applications that wait for an operator.</summary>
public sealed class JoinRequests(Database database, Bookkeeper bookkeeper, IClock clock)
{
    public static Refusal NotFound { get; } = Refusal.NotFound("There is no such request. It may have been decided already.");

    public async Task<int> Count(SchemeState scheme)
    {
        await using var context = database.Context();
        return await context.JoinRequests.CountAsync(row => row.SchemeId == scheme.Id);
    }

    /// <summary>Oldest first.</summary>
    public async Task<Page<JoinRequest>> List(SchemeState scheme, int limit, Guid? after)
    {
        await using var context = database.Context();
        var rows = await context.JoinRequests.Where(row => row.SchemeId == scheme.Id && (after == null || row.Id > after))
            .OrderBy(row => row.Id).Take(limit + 1).ToListAsync();
        List<JoinRequest> requests = [];
        foreach (var row in rows)
        {
            var known = await new Applicant(row.Email, row.Subject).FindOnRoster(context, scheme, orPerhaps: true);
            requests.Add(new(row.Id, row.Name, row.Email, row.Subject, row.Plates, row.AskedAt, known?.Id));
        }

        return Page.Of(requests, limit, request => $"{request.Id}");
    }

    public async Task<Outcome<Commuter>> Approve(SchemeState scheme, Guid id, bool withoutPlates, string author)
    {
        await using var books = await bookkeeper.Open(scheme.Id);
        if (await Find(books, id) is not { } request) return NotFound;
        return await books.Admit(
            withoutPlates ? request with { Plates = [] } : request, author,
            (_, account) => Tell(books, request, account, ApprovalWriter.Approved));
    }

    public async Task<Refusal?> Decline(SchemeState scheme, Guid id, string author)
    {
        await using var books = await bookkeeper.Open(scheme.Id);
        if (await Find(books, id) is not { } request) return NotFound;

        books.Context.JoinRequests.Remove(request);
        await Tell(books, request, account: null, DeclineWriter.Declined);
        books.Record(author, "Declined a request to join");
        await books.Commit(outdatesCaches: false);
        return null;
    }

    public async Task ForgetExpired()
    {
        var now = clock.GetCurrentInstant();
        await using var context = database.Context();
        await context.JoinRequests.Where(row => row.ExpiresAt <= now).ExecuteDeleteAsync();
    }

    private static async Task Tell(OpenBooks books, JoinRequestRow request, int? account, string kind)
    {
        if (request.Email is not { } address) return;
        var mail = Letter.To(address, request.SchemeId, account, kind, request.Language ?? "", books.Now + SignInLinks.Lifetime);
        await books.Context.Queue([mail], books.Now);
    }

    private static Task<JoinRequestRow?> Find(OpenBooks books, Guid id) =>
        books.Context.JoinRequests.SingleOrDefaultAsync(row => row.SchemeId == books.Scheme.Id && row.Id == id);
}
