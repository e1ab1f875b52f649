using KarmaLane.People.Languages;
using KarmaLane.People.Outbox;
using KarmaLane.People.Settings;

namespace KarmaLane.People.Mail;

/// <summary>The scheme that a mail comes from.</summary>
internal sealed record Letterhead(SchemeState Scheme, SchemeSettings Settings)
{
    public string Name => Scheme.Rules.Name;

    public Language LanguageFor(string? chosen) => Language.Find(chosen) ?? Language.Find(Settings.Language) ?? Language.English;
}

internal sealed class Letterheads(Database database, SchemeCache schemes)
{
    public async Task<Letterhead> For(Message message)
    {
        await using var context = database.Context();
        var slug = await context.Schemes.Where(row => row.Id == message.Scheme).Select(row => row.Slug).SingleAsync();
        var settings = await SettingsStore.Of(context, message.Scheme);
        return new(await schemes.Find(slug) ?? throw new RefusedException(Outage.Refusal), settings);
    }
}
