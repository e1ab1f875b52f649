using KarmaLane.People.Access;

namespace KarmaLane.People.Newcomers;

/// <summary>Someone who has proved an address, a city account or both.</summary>
/// <param name="Subject">Their city account.</param>
public sealed record Applicant(string? Email, string? Subject)
{
    internal string? Mailbox => Email is null ? null : Newcomers.Mailbox.Of(Email);

    /// <summary>The commuter whom they already are, or were. One who is enrolled comes before one who has left.</summary>
    /// <param name="orPerhaps">Also counts an address that a commuter gave themselves, which may be the applicant's.</param>
    internal async Task<CommuterRow?> FindOnRoster(LedgerContext context, SchemeState scheme, bool orPerhaps = false)
    {
        var byCity = Subject is null ? null : await CityAccounts.CommuterOf(context, scheme.Slug, Subject);
        var found = await context.Commuters.FromSql(
            $"""
            SELECT * FROM service.commuters WHERE scheme_id = {scheme.Id} AND id = {byCity}::text
            UNION
            SELECT commuters.* FROM service.commuters LEFT JOIN service.profiles USING (scheme_id, account)
            WHERE scheme_id = {scheme.Id} AND email IS NOT NULL AND service.mailbox(email) = {Mailbox}::text
              AND ({orPerhaps} OR lower(email) IS DISTINCT FROM lower(unconfirmed_email))
            UNION
            SELECT commuters.* FROM service.commuters JOIN service.profiles USING (scheme_id, account)
            WHERE scheme_id = {scheme.Id} AND first_mailbox = {Mailbox}::text
            """).ToListAsync();
        return found.MinBy(row => (row.LeftWith is not null, row.Id != byCity, row.Account));
    }

    internal IQueryable<JoinRequestRow> Requests(LedgerContext context, SchemeState scheme)
    {
        var (mailbox, subject) = (Mailbox, Subject);
        return context.JoinRequests.Where(row => row.SchemeId == scheme.Id)
            .Where(row => (mailbox != null && row.Mailbox == mailbox) || (subject != null && row.Subject == subject));
    }
}
