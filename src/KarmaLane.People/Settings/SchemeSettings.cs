using System.Text.Json.Serialization;
using KarmaLane.Core.Json;
using KarmaLane.Ledger.Books;
using KarmaLane.People.Languages;

namespace KarmaLane.People.Settings;

[JsonConverter(typeof(WordConverter<Joining>))]
public enum Joining
{
    Off,
    Approval,
}

/// <summary>How a scheme deals with people. It moves no karma, so it holds at once and stays out of the log.</summary>
/// <param name="Contact">Whom commuters can ask. It is on every page and message.</param>
/// <param name="Language">For those who have chosen none.</param>
/// <param name="Joining">Whether people can ask to join.</param>
/// <param name="MailDomains">A confirmed address in one of these joins without approval.</param>
/// <param name="StaffKeys">Whether staff may make a key or a link that acts as a commuter.</param>
public sealed record SchemeSettings(
    string? Contact = null, string Language = "en", Joining Joining = Joining.Off, IReadOnlyList<string>? MailDomains = null,
    bool StaffKeys = true);

public sealed class SettingsStore(Database database, Bookkeeper bookkeeper)
{
    private const int MostDomains = 100;

    public async Task<SchemeSettings> Get(int scheme)
    {
        await using var context = database.Context();
        return await Of(context, scheme);
    }

    public async Task<Outcome<SchemeSettings>> Put(SchemeState scheme, SchemeSettings settings, string author)
    {
        if (Check(settings) is { } refusal) return refusal;
        var row = new SettingsRow(
            scheme.Id, string.IsNullOrWhiteSpace(settings.Contact) ? null : settings.Contact.Trim(),
            Language.Find(settings.Language)!.Code, settings.Joining == Joining.Off ? null : settings.Joining.ToWord(),
            [.. (settings.MailDomains ?? []).Select(domain => domain.ToLowerInvariant()).Distinct()], !settings.StaffKeys);

        await using var books = await bookkeeper.Open(scheme.Id);
        await books.Context.Settings.Where(each => each.SchemeId == scheme.Id).ExecuteDeleteAsync();
        books.Context.Settings.Add(row);
        books.Record(author, $"Changed the settings. Staff {(settings.StaffKeys ? "may" : "may not")} make commuters' keys");
        await books.Commit(outdatesCaches: false);
        return View(row);
    }

    internal static async Task<SchemeSettings> Of(LedgerContext context, int scheme) =>
        await context.Settings.SingleOrDefaultAsync(row => row.SchemeId == scheme) is { } row ? View(row) : new(MailDomains: []);

    private static SchemeSettings View(SettingsRow row) => new(
        row.Contact, row.Language ?? Language.English.Code, row.Joining is null ? Joining.Off : Words.Parse<Joining>(row.Joining),
        row.MailDomains, !row.ForbidsStaffKeys);

    private static Refusal? Check(SchemeSettings settings)
    {
        if (Text.FaultInLine(settings.Contact) is { } fault) return Refusal.Invalid("contact", fault);
        if (Language.Find(settings.Language) is null)
        {
            return Refusal.Invalid("language", $"must be one of {string.Join(", ", Language.All.Select(each => each.Code))}");
        }

        if (settings.MailDomains?.Count > MostDomains) return Refusal.Invalid("mailDomains", $"must list at most {MostDomains}");
        foreach (var (index, domain) in (settings.MailDomains ?? []).Index())
        {
            if (Uri.CheckHostName(domain) == UriHostNameType.Dns && domain.Contains('.', StringComparison.Ordinal)) continue;
            return Refusal.Invalid($"mailDomains[{index}]", "must be a domain, such as example.org");
        }

        return null;
    }
}
