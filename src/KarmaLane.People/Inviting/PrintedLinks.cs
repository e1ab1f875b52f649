using KarmaLane.Ledger.Books;
using KarmaLane.People.Access;
using KarmaLane.People.Languages;
using KarmaLane.People.Mail;
using KarmaLane.People.Settings;

namespace KarmaLane.People.Inviting;

public sealed record PrintedLink(string Commuter, string? Name, string? Email, Language Language, string Link, Instant ExpiresAt);

/// <summary>Makes sign-in links for staff to hand out. Whoever sees one can use it, so each is recorded.</summary>
public sealed class PrintedLinks(Bookkeeper bookkeeper, PublicUrl site)
{
    private const string KeyName = "Printed sign-in link";

    /// <param name="everyone">Otherwise only those who never signed in.</param>
    /// <param name="most">With more commuters than this, no link is made.</param>
    public async Task<Outcome<List<PrintedLink>>> Make(SchemeState scheme, bool everyone, int most, string author)
    {
        await using var books = await bookkeeper.Open(scheme.Id);
        var (context, now) = (books.Context, books.Now);
        var head = new Letterhead(scheme, await SettingsStore.Of(context, scheme.Id));
        if (!head.Settings.StaffKeys) return Keys.StaffKeysForbidden;

        var wanted = everyone
            ? context.Commuters.Where(row => row.SchemeId == scheme.Id && row.LeftWith == null)
            : context.NeverSignedIn(scheme);
        var rows = await wanted.OrderBy(row => row.Account).Take(most + 1).ToListAsync();
        if (rows is []) return Refusal.Conflict("There is nobody to make a link for.");
        if (rows.Count > most) return Refusal.TooLarge($"At most {most:N0} links can be made in this way, so none was made.");

        var accounts = rows.ConvertAll(row => row.Account);
        var languages = await context.Profiles.Where(row => row.SchemeId == scheme.Id && accounts.Contains(row.Account))
            .ToDictionaryAsync(row => row.Account, row => row.Language);
        List<PrintedLink> links = [];
        foreach (var row in rows)
        {
            var key = context.Keys.Add(SignInLinks.Key(Guid.CreateVersion7(), scheme, row.Id, KeyName, author, now)).Entity;
            var language = head.LanguageFor(languages.GetValueOrDefault(row.Account));
            var link = site.Of(context.AddLink(key.Id, now));
            links.Add(new(row.Id, row.Name, row.Email, language, link, now + SignInLinks.Lifetime));
            books.Record(author, $"Made a sign-in link to print for account {row.Account}");
        }

        await books.Commit(outdatesCaches: false);
        return links;
    }
}
