using KarmaLane.People.Mail;
using KarmaLane.People.Outbox;

namespace KarmaLane.People.Notices;

internal sealed class NoticeWriter(string kind, Database database, Letterheads letterheads, PublicUrl site) : ILetterWriter
{
    public string Kind => kind;

    public async Task<Letter?> Write(Message message)
    {
        await using var context = database.Context();
        if (await context.AddresseeOf(message) is not { Profile: { } profile }) return null;

        if (!Notice.IsWanted(kind, profile)) return null;

        var notice = Notice.Parse(message.Content);
        var language = (await letterheads.For(message)).LanguageFor(profile.Language);
        return new Letter(language, notice.Title, notice.Body, site.Of(notice.Path));
    }
}
