using KarmaLane.People.Languages;

namespace KarmaLane.People.Settings;

/// <summary>The language that a commuter has chosen, and the one that their scheme has for those who have not.</summary>
public sealed class LanguageChoices(Database database)
{
    public async Task<Language?> OfCommuter(int scheme, string commuter)
    {
        await using var context = database.Context();
        var codes = from row in context.Commuters
                    where row.SchemeId == scheme && row.Id == commuter
                    from profile in context.Profiles
                    where profile.SchemeId == scheme && profile.Account == row.Account
                    select profile.Language;
        return Language.Find(await codes.SingleOrDefaultAsync());
    }

    public async Task<Language?> OfScheme(int scheme)
    {
        await using var context = database.Context();
        return Language.Find((await SettingsStore.Of(context, scheme)).Language);
    }

    public async Task Choose(int scheme, int account, Language language)
    {
        await using var context = database.Context();
        await context.Database.ExecuteSqlAsync($"""
            INSERT INTO service.profiles (scheme_id, account, language, reminds)
            VALUES ({scheme}, {account}, {language.Code}, false)
            ON CONFLICT (scheme_id, account) DO UPDATE SET language = excluded.language
            """);
    }
}
