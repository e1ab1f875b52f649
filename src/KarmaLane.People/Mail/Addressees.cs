using KarmaLane.People.Outbox;

namespace KarmaLane.People.Mail;

/// <summary>An enrolled commuter whose address has not bounced.</summary>
internal sealed class Addressee
{
    public required CommuterRow Row { get; init; }

    public required ProfileRow? Profile { get; init; }
}

internal static class Addressees
{
    public static IQueryable<Addressee> WhoTakeMail(this IQueryable<CommuterRow> rows, LedgerContext context) =>
        from row in rows
        from profile in context.Profiles.Where(each => each.SchemeId == row.SchemeId && each.Account == row.Account)
            .DefaultIfEmpty()
        where row.LeftWith == null && row.Email != null && profile.MailFault == null
        select new Addressee { Row = row, Profile = profile };

    /// <returns>Null if they have left, or their address has changed or bounced, since the mail was queued.</returns>
    public static Task<Addressee?> AddresseeOf(this LedgerContext context, Message message) => context.Commuters
        .Where(row => row.SchemeId == message.Scheme && row.Account == message.Account && row.Email == message.Address)
        .WhoTakeMail(context).SingleOrDefaultAsync();
}
