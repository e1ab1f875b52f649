using KarmaLane.People.Access;
using KarmaLane.People.Languages;
using KarmaLane.People.Mail;
using KarmaLane.People.Outbox;

namespace KarmaLane.People.Inviting;

/// <summary>A mail with a sign-in link.</summary>
internal abstract class LinkWriter(Database database, Letterheads letterheads, PublicUrl site, IClock clock) : ILetterWriter
{
    private const string KeyName = "Sign-in link by e-mail";

    public abstract string Kind { get; }

    public async Task<Letter?> Write(Message message)
    {
        var (head, now) = (await letterheads.For(message), clock.GetCurrentInstant());
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();

        // An erasure or a change of address then comes wholly before this link, or after it and ends it.
        await context.Database.ExecuteSqlAsync(
            $"SELECT FROM service.commuters WHERE scheme_id = {message.Scheme} AND account = {message.Account} FOR SHARE");
        if (await context.AddresseeOf(message) is not { } to) return null;

        // Every attempt's link rests on one key.
        var key = await context.Keys.FindAsync(message.Id);
        if (key is { RevokedAt: not null }) return null;
        if (key is null) context.Keys.Add(SignInLinks.Key(message.Id, head.Scheme, to.Row.Id, KeyName, maker: null, now));

        var link = site.Of(context.AddLink(message.Id, now));
        await context.SaveChangesAsync();
        await transaction.CommitAsync();

        var L = head.LanguageFor(to.Profile?.Language);
        var (subject, opening) = Introduce(L, head.Name);
        return new Letter(
            L,
            subject,
            to.Row.Name is { } name ? L["Hello {0},", name] : L["Hello,"],
            opening,
            link,
            L["The link works once, within {0} days. Open it on the device that you will use, and give it to nobody else.",
                Sessions.LinkDays],
            L["You can ask for a new link at any time:"],
            site.Of("/sign-in"));
    }

    protected abstract (string Subject, string Opening) Introduce(Language L, string scheme);
}

internal sealed class InvitationWriter(Database database, Letterheads letterheads, PublicUrl site, IClock clock)
    : LinkWriter(database, letterheads, site, clock)
{
    public override string Kind => Invitations.Kind;

    protected override (string Subject, string Opening) Introduce(Language L, string scheme) => (
        L["You are invited to {0}", scheme],
        L["{0} shares out places in the priority lane, and it costs no money. Sign in to say when you travel:", scheme]);
}

internal sealed class RequestedLinkWriter(Database database, Letterheads letterheads, PublicUrl site, IClock clock)
    : LinkWriter(database, letterheads, site, clock)
{
    public override string Kind => LinkRequests.Kind;

    protected override (string Subject, string Opening) Introduce(Language L, string scheme) => (
        L["Your sign-in link for {0}", scheme],
        L["Here is the link that you asked for. If you did not ask for one, you can ignore this message."]);
}
