using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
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

public sealed partial class SettingsStore(Database database, Bookkeeper bookkeeper)
{
    private const int MostDomains = 100;

    public async Task<SchemeSettings> Get(int scheme)
    {
        await using var context = database.Context();
        return await Of(context, scheme);
    }

    /// <param name="byAdmin">A ban on staff's keys would not bind an operator who could lift it.</param>
    public async Task<Outcome<SchemeSettings>> Put(SchemeState scheme, SchemeSettings settings, string author, bool byAdmin)
    {
        if (Check(settings) is { } refusal) return refusal;
        var row = new SettingsRow(
            scheme.Id, string.IsNullOrWhiteSpace(settings.Contact) ? null : settings.Contact.Trim(),
            Language.Find(settings.Language)!.Code, settings.Joining == Joining.Off ? null : settings.Joining.ToWord(),
            [.. (settings.MailDomains ?? []).Select(domain => domain.ToLowerInvariant()).Distinct()], !settings.StaffKeys);

        await using var books = await bookkeeper.Open(scheme.Id);
        if (settings.StaffKeys && !byAdmin && !(await Of(books.Context, scheme.Id)).StaffKeys)
        {
            return new Refusal(RefusalCode.Forbidden, "\"staffKeys\" is off, and only an admin can turn it on.", "staffKeys");
        }

        await books.Context.Settings.Where(each => each.SchemeId == scheme.Id).ExecuteDeleteAsync();
        books.Context.Settings.Add(row);
        books.Record(author, Describe(View(row)));
        await books.Commit(outdatesCaches: false);
        return View(row);
    }

    internal static async Task<SchemeSettings> Of(LedgerContext context, int scheme) =>
        await context.Settings.SingleOrDefaultAsync(row => row.SchemeId == scheme) is { } row ? View(row) : new(MailDomains: []);

    private static SchemeSettings View(SettingsRow row) => new(
        row.Contact, row.Language ?? Language.English.Code, row.Joining is null ? Joining.Off : Words.Parse<Joining>(row.Joining),
        row.MailDomains, !row.ForbidsStaffKeys);

    private static string Describe(SchemeSettings settings) =>
        $"Changed the settings. Staff {(settings.StaffKeys ? "may" : "may not")} make commuters' keys. " + settings switch
        {
            { Joining: Joining.Off } => "Nobody can ask to join",
            { MailDomains: [_, ..] domains } => $"Joining needs approval, or an address at {string.Join(", ", domains)}",
            _ => "Joining needs approval",
        };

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
            if (domain is { Length: <= Limits.Text } && Domain().IsMatch(domain)) continue;
            return Refusal.Invalid($"mailDomains[{index}]", $"must be a domain, such as example.org, not {Text.Quote(domain)}");
        }

        return null;
    }

    [GeneratedRegex(@"^[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)+\z")]
    private static partial Regex Domain();
}
