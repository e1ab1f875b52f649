using KarmaLane.Ledger.Books;
using KarmaLane.People.Access;
using KarmaLane.People.Inviting;
using KarmaLane.People.Languages;
using KarmaLane.People.Roster;
using KarmaLane.People.Settings;

namespace KarmaLane.People.Newcomers;

public enum Standing
{
    /// <summary>Nobody can ask to join this scheme.</summary>
    Closed,
    MayAsk,
    Waiting,
    Enrolled,
}

/// <param name="Session">One to start, only when this very application enrolled them.</param>
public sealed record ApplicationResult(Standing Standing, Session? Session = null);

/// <summary>Takes applications to join. Each is judged under the scheme's lock, so two at once cannot both be endowed.</summary>
public sealed class Applications(Database database, Bookkeeper bookkeeper)
{
    private const int MostWaiting = 10_000;

    private static readonly Duration Patience = Duration.FromDays(30);

    public async Task<bool> AreOpen(SchemeState scheme)
    {
        await using var context = database.Context();
        return await AreOpen(context, scheme);
    }

    public async Task<Standing> StandingOf(SchemeState scheme, Applicant applicant)
    {
        await using var context = database.Context();
        return await StandingOf(context, scheme, applicant);
    }

    public async Task<Outcome<ApplicationResult>> Apply(
        SchemeState scheme, Applicant applicant, string name, string[] plates, Language language)
    {
        if (!Citizen.IsCleanLine(name)) return Refusal.Invalid("name", $"must be one line of at most {Limits.Text} characters");
        if (new CommuterChange { Plates = plates }.Check() is { } refusal) return refusal;

        await using var books = await bookkeeper.Open(scheme.Id);
        var standing = await StandingOf(books.Context, books.Scheme, applicant);
        if (standing is Standing.Closed or Standing.Enrolled) return new ApplicationResult(standing);

        var request = new JoinRequestRow(
            Guid.CreateVersion7(), scheme.Id, applicant.Mailbox, applicant.Email, applicant.Subject, name, plates, language.Code,
            books.Now, books.Now + Patience);
        if (await NeedsNoApproval(books, applicant, plates)) return await AdmitAtOnce(books, request);

        await applicant.Requests(books.Context, scheme).ExecuteDeleteAsync();
        if (await books.Context.JoinRequests.CountAsync(row => row.SchemeId == scheme.Id) >= MostWaiting)
        {
            return Refusal.TooLarge($"At most {MostWaiting:N0} requests to join can wait.");
        }

        books.Context.JoinRequests.Add(request);
        await books.Commit(outdatesCaches: false);
        return new ApplicationResult(Standing.Waiting);
    }

    private static async Task<bool> AreOpen(LedgerContext context, SchemeState scheme) =>
        !scheme.Ended && (await SettingsStore.Of(context, scheme.Id)).Joining != Joining.Off;

    private static async Task<Standing> StandingOf(LedgerContext context, SchemeState scheme, Applicant applicant)
    {
        if (!await AreOpen(context, scheme)) return Standing.Closed;
        if (await applicant.FindOnRoster(context, scheme) is { LeftWith: null }) return Standing.Enrolled;
        return await applicant.Requests(context, scheme).AnyAsync() ? Standing.Waiting : Standing.MayAsk;
    }

    // The link that proved the address also signs them in, so it is listed like any other that was mailed.
    private static async Task<Outcome<ApplicationResult>> AdmitAtOnce(OpenBooks books, JoinRequestRow request)
    {
        const string KeyName = "Link to join";
        var admitted = await books.Admit(request, "an allowed mail domain", async (commuter, _) => await books.Context.Keys
            .AddAsync(SignInLinks.Key(request.Id, books.Scheme, commuter, KeyName, maker: null, books.Now)));
        if (admitted.Refusal is { } refusal) return refusal;

        var holder = new Caller($"{request.Id}", Role.Commuter, books.Scheme.Slug, admitted.Value.Id, KeyName);
        return new ApplicationResult(Standing.Enrolled, new Session(holder, null));
    }

    private static async Task<bool> NeedsNoApproval(OpenBooks books, Applicant applicant, string[] plates)
    {
        var (context, scheme) = (books.Context, books.Scheme);
        var domains = (await SettingsStore.Of(context, scheme.Id)).MailDomains ?? [];
        if (applicant.Email is null || !domains.Contains(Mailbox.DomainOf(applicant.Email))) return false;

        // An operator may have ended the enrolment for a reason, and can tell whose an unconfirmed address is.
        if (await applicant.FindOnRoster(context, scheme, orPerhaps: true) is not null) return false;

        // Whose plate it is, is for an operator to settle, and not for the applicant to learn.
        var codes = VehicleCode.Of(plates, null);
        return !await context.Vehicles.AnyAsync(row => row.SchemeId == scheme.Id && codes.Contains(row.Code));
    }
}
