using KarmaLane.People.Inviting;
using KarmaLane.People.Languages;
using KarmaLane.People.Mail;
using KarmaLane.People.Outbox;

namespace KarmaLane.People.Newcomers;

/// <summary>A stranger may have typed the address, so the mail holds nothing else that they typed.</summary>
internal sealed class JoinLinkWriter(JoinLinks links, Letterheads letterheads, PublicUrl site) : ILetterWriter
{
    public string Kind => JoinLinks.Kind;

    public async Task<Letter?> Write(Message message)
    {
        var head = await letterheads.For(message);
        var L = head.LanguageFor(message.Content);
        return new Letter(
            L,
            L["Confirm your address to join {0}", head.Name],
            L["To ask to join {0}, open this link within {1} hours:", head.Name, JoinLinks.Hours],
            site.Of($"{links.PathFor(head.Scheme.Slug, message.Address)}&language={L.Code}"),
            L["If you did not ask for this, ignore it. Your address has not been kept."]);
    }
}

internal sealed class ApprovalWriter(Database database, Letterheads letterheads, PublicUrl site, IClock clock)
    : LinkWriter(database, letterheads, site, clock)
{
    public const string Approved = "join-approved";

    public override string Kind => Approved;

    protected override (string Subject, string Opening) Introduce(Language L, string scheme) => (
        L["Welcome to {0}", scheme],
        L["Your request to join was approved. Sign in to say when you travel:"]);
}

internal sealed class DeclineWriter(Letterheads letterheads) : ILetterWriter
{
    public const string Declined = "join-declined";

    public string Kind => Declined;

    public async Task<Letter?> Write(Message message)
    {
        var head = await letterheads.For(message);
        var L = head.LanguageFor(message.Content);
        return new Letter(
            L,
            L["Your request to join {0}", head.Name],
            L["Your request to join {0} was not approved. The details that you gave have been deleted.", head.Name]);
    }
}
