using KarmaLane.People.Outbox;
using KarmaLane.Storage;

namespace KarmaLane.People.Mail;

public sealed record Bounce(string Commuter, int Account, string? Name, string? Email, string Fault);

/// <summary>Addresses that were refused for good. None is written to until it changes, or an operator says so.</summary>
public sealed class Bounces(Database database)
{
    public async Task<Page<Bounce>> List(SchemeState scheme, int limit, int afterAccount)
    {
        await using var context = database.Context();
        var bounces = from profile in context.Profiles
                      where profile.SchemeId == scheme.Id && profile.Account > afterAccount && profile.MailFault != null
                      join row in context.Commuters
                          on new { profile.SchemeId, profile.Account } equals new { row.SchemeId, row.Account }
                      where row.LeftWith == null
                      orderby profile.Account
                      select new Bounce(row.Id, row.Account, row.Name, row.Email, profile.MailFault!);
        return Page.Of(await bounces.Take(limit + 1).ToListAsync(), limit, bounce => $"{bounce.Account}");
    }

    public async Task Clear(SchemeState scheme, int account)
    {
        await using var context = database.Context();
        await context.Profiles.Where(row => row.SchemeId == scheme.Id && row.Account == account)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.MailFault, (string?)null));
    }

    /// <summary>Does nothing if the address is no longer the commuter's.</summary>
    internal async Task Record(Message message, string fault)
    {
        await using var context = database.Context();
        await context.Database.ExecuteSqlAsync(
            $"""
            INSERT INTO service.profiles (scheme_id, account, reminds, mail_fault)
            SELECT scheme_id, account, false, {fault} FROM service.commuters
            WHERE scheme_id = {message.Scheme} AND account = {message.Account} AND email = {message.Address} FOR SHARE
            ON CONFLICT (scheme_id, account) DO UPDATE SET mail_fault = excluded.mail_fault
            """);
    }
}
