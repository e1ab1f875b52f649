using KarmaLane.Ledger.Books;

namespace KarmaLane.People.Access;

/// <summary>Which commuter a city account stands for: the one whose id is its subject, or else the one who linked it.</summary>
public sealed class CityAccounts(Database database, Bookkeeper bookkeeper)
{
    public async Task<string?> CommuterOf(string? scheme, string subject)
    {
        if (scheme is null || Text.FaultInId(scheme) is not null) return null;
        await using var context = database.Context();
        return await CommuterOf(context, scheme, subject);
    }

    /// <summary>Replaces any that the commuter linked before. The caller has seen both sign in.</summary>
    /// <returns>False if it stands for someone else.</returns>
    public async Task<bool> Link(SchemeState scheme, string commuter, string subject)
    {
        await using var books = await bookkeeper.Open(scheme.Id);
        if (await CommuterOf(books.Context, scheme.Slug, subject) is { } holder) return holder == commuter;
        if (await books.Context.Commuters.FindAsync(scheme.Id, commuter) is not { } listed) return false;

        await Link(books, listed.Account, subject);
        books.Record("whoever was signed in as the commuter", $"Linked a city account to account {listed.Account}");
        await books.Commit(outdatesCaches: false);
        return true;
    }

    public async Task Unlink(SchemeState scheme, int account)
    {
        await using var context = database.Context();

        // Its sessions go on, for other schemes, but are told nothing more about this commuter.
        await context.Database.ExecuteSqlAsync(
            $"""
            DELETE FROM service.push_subscriptions AS push USING service.sessions, service.profiles
            WHERE push.scheme_id = {scheme.Id} AND push.account = {account} AND sessions.hash = push.session
              AND (profiles.scheme_id, profiles.account, profiles.subject) = (push.scheme_id, push.account, sessions.subject);
            UPDATE service.profiles SET subject = NULL WHERE scheme_id = {scheme.Id} AND account = {account}
            """);
    }

    internal static Task Link(OpenBooks books, int account, string subject) => books.Connection.Execute(
        """
        INSERT INTO service.profiles (scheme_id, account, reminds, subject) VALUES (@Id, @account, false, @subject)
        ON CONFLICT (scheme_id, account) DO UPDATE SET subject = @subject
        """,
        new { books.Scheme.Id, account, subject });

    internal static async Task<string?> CommuterOf(LedgerContext context, string scheme, string subject)
    {
        var roster = context.Commuters.Where(row => row.SchemeId == context.Schemes.First(each => each.Slug == scheme).Id);
        if (await roster.AnyAsync(row => row.Id == subject)) return subject;
        return await (from profile in context.Profiles
                      where profile.Subject == subject
                      join row in roster on new { profile.SchemeId, profile.Account } equals new { row.SchemeId, row.Account }
                      select row.Id).SingleOrDefaultAsync();
    }
}
