using KarmaLane.Ledger.Books;
using KarmaLane.People.Outbox;

namespace KarmaLane.People.Mail;

/// <summary>Whoever holds a commuter's address can sign in as them, so a change is recorded, and told to the old one.</summary>
internal static class AddressChanges
{
    public const string Kind = "address-changed";

    private const string Description = "Changed the e-mail address of account ";
    private const int MostADay = 5;
    private static readonly Duration Patience = Duration.FromDays(7);

    /// <summary>Each change can write to an address that nobody has confirmed, so one who is not staff gets only a few.</summary>
    public static async Task<Refusal?> RefuseAnother(OpenBooks books, int account)
    {
        var (description, since) = (FormattableString.Invariant($"{Description}{account}"), books.Now - Duration.FromDays(1));
        var changes = books.Context.Actions
            .Where(row => row.Scheme == books.Scheme.Slug && row.At > since && row.Description == description);
        if (await changes.CountAsync() < MostADay) return null;
        return Refusal.Conflict($"\"email\" can be changed {MostADay} times a day. Try again tomorrow.", "email");
    }

    /// <summary>Call it under the scheme's lock, before the roster is written.</summary>
    /// <param name="author">The member of staff, if it is one.</param>
    public static async Task Apply(OpenBooks books, CommuterRow wanted, string? author)
    {
        await books.Connection.Execute(
            Stage("(SELECT @Account AS account, nullif(@email, '') AS email)"),
            new { scheme = books.Scheme.Id, wanted.Account, email = wanted.Email ?? "" });
        await ActOnStaged(books, author ?? "the commuter, or their app");
        if (author is not null) await SignOutOldAddresses(books);
    }

    /// <summary>The same for every row of an import's table <c>roster</c>.</summary>
    public static async Task ApplyImport(OpenBooks books, string author)
    {
        var changed = await books.Connection.Execute(
            Stage("(SELECT account, email FROM roster WHERE NOT is_new AND details_change)"), new { scheme = books.Scheme.Id });
        if (changed == 0) return;
        await ActOnStaged(books, author);
        await SignOutOldAddresses(books);
    }

    // An address that staff correct may have been a stranger's, who used the link. The commuter can then be invited anew.
    private static Task<int> SignOutOldAddresses(OpenBooks books) => books.Connection.Execute(
        """
        WITH ended AS (
            UPDATE service.keys SET revoked_at = @Now FROM readdressed
            WHERE scheme = @Slug AND commuter = readdressed.id AND is_link AND created_by IS NULL AND revoked_at IS NULL
            RETURNING readdressed.account)
        UPDATE service.profiles SET signed_in_at = NULL WHERE scheme_id = @Id AND account IN (TABLE ended)
        """,
        new { books.Scheme.Id, books.Scheme.Slug, books.Now });

    // The rows are locked, so that no link is being made for an old address meanwhile.
    private static string Stage(string wanted) =>
        $"""
        CREATE TEMPORARY TABLE readdressed (account int, id text COLLATE "C", email text) ON COMMIT DROP;
        INSERT INTO readdressed
        SELECT known.account, known.id, known.email FROM service.commuters known JOIN {wanted} wanted USING (account)
        WHERE scheme_id = @scheme AND lower(known.email) IS DISTINCT FROM lower(wanted.email) FOR NO KEY UPDATE OF known
        """;

    // Someone who was never written to, and never had a way in, is not written to now.
    private static Task<int> ActOnStaged(OpenBooks books, string author) => books.Connection.Execute(
        """
        INSERT INTO service.messages
            (id, scheme_id, account, channel, address, kind, content, queued_at, due_at, expires_at, attempts)
        SELECT gen_random_uuid(), @scheme, readdressed.account, @Channel, email, @Kind, '', @Now, @Now, @expiry, 0
        FROM readdressed LEFT JOIN service.profiles ON scheme_id = @scheme AND profiles.account = readdressed.account
        WHERE email IS NOT NULL AND mail_fault IS NULL
          AND (coalesce(invited_at, signed_in_at) IS NOT NULL OR notify IS NOT NULL OR reminds
               OR readdressed.id IN (SELECT commuter FROM service.keys WHERE scheme = @Slug));

        UPDATE service.profiles SET mail_fault = NULL, invited_at = NULL, unsubscribed_at = NULL
        WHERE scheme_id = @scheme AND account IN (SELECT account FROM readdressed);

        DELETE FROM service.sessions WHERE is_link AND key_id IN (
            SELECT keys.id FROM service.keys JOIN readdressed ON commuter = readdressed.id
            WHERE scheme = @Slug AND keys.is_link AND created_by IS NULL);

        INSERT INTO service.actions (scheme, at, author, description)
        SELECT @Slug, @Now, @author, @Description || account FROM readdressed
        """,
        new
        {
            scheme = books.Scheme.Id,
            books.Scheme.Slug,
            books.Now,
            expiry = books.Now + Patience,
            author,
            Letter.Channel,
            Kind,
            Description,
        });
}

internal sealed class AddressChangeWriter(Database database, Letterheads letterheads) : ILetterWriter
{
    public string Kind => AddressChanges.Kind;

    public async Task<Letter?> Write(Message message)
    {
        await using var context = database.Context();
        var profile = await context.Profiles.FindAsync(message.Scheme, message.Account);
        var head = await letterheads.For(message);
        var L = head.LanguageFor(profile?.Language);
        return new Letter(
            L,
            L["Your e-mail address was changed"],
            L["Your e-mail address at {0} was changed. Messages and sign-in links no longer come here.", head.Name],
            L["If you did not ask for this, tell the people who run the scheme at once."]);
    }
}
