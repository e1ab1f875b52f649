using KarmaLane.Audit.Signing;
using KarmaLane.Ledger.Books;
using KarmaLane.Ledger.Days;

namespace KarmaLane.Ledger.Setup;

public sealed record HolidaysAdded(IReadOnlyList<LocalDate> Dates, IReadOnlyList<string> Warnings);

/// <param name="Scheme">As it now stands.</param>
/// <param name="Rules">As they now are or, after a dry run, as they would be.</param>
/// <param name="Warnings">What the change leaves without effect.</param>
public sealed record RulesChange(SchemeState Scheme, SchemeRules Rules, IReadOnlyList<string> Warnings);

/// <summary>Creates schemes, changes their rules, and archives them.</summary>
public sealed class SchemeSetup(Database database, Bookkeeper bookkeeper, SchemeCache schemes, IClock clock)
{
    private const string ChangedRules = "Changed the rules";

    public async Task<Outcome<RulesChange>> Put(string slug, SchemeDraft draft, string author)
    {
        if (Text.FaultInId(slug) is { } fault) return Refusal.Invalid("scheme", fault);
        if (await schemes.Find(slug) is null)
        {
            var created = await TryCreate(slug, draft, author);
            if (created.Refusal is { } refusal) return refusal;
            if (created.Value && await schemes.Find(slug) is { } scheme) return new RulesChange(scheme, scheme.NextRules, []);
        }

        return await Amend((await schemes.Find(slug))!, draft, dryRun: false, author);
    }

    public Task<Outcome<RulesChange>> Amend(SchemeState scheme, SchemeDraft draft, bool dryRun, string author) =>
        Amend(scheme, _ => (draft, ChangedRules), dryRun, author);

    public async Task<Outcome<HolidaysAdded>> AddHolidays(
        SchemeState scheme, IEnumerable<LocalDate> dates, bool dryRun, string author)
    {
        List<LocalDate> added = [];
        var amended = await Amend(scheme, WithHolidays, dryRun, author);
        if (amended.Refusal is { } refusal) return refusal;

        var open = amended.Value.Scheme.OpenDay;
        string[] stillHeld = added.Contains(open) && await AnyoneHasJoined(scheme)
            ? [$"{open.ToIso()} is open already and will still be held. To close its lanes, set their capacity to 0."]
            : [];
        return new HolidaysAdded(added, [.. stillHeld, .. amended.Value.Warnings]);

        (SchemeDraft, string) WithHolidays(SchemeRules rules)
        {
            added.AddRange(dates.Except(rules.Holidays).Order());
            var action = added is [var one] ? $"Added a holiday on {one.ToIso()}" : $"Added {added.Count} holidays";
            return (SchemeDraft.From(rules) with { Holidays = [.. rules.Holidays, .. added] }, action);
        }
    }

    public async Task<Refusal?> RemoveHoliday(SchemeState scheme, LocalDate date, string author)
    {
        return (await Amend(scheme, Without, dryRun: false, author)).Refusal;

        (SchemeDraft, string) Without(SchemeRules rules) => (
            SchemeDraft.From(rules) with { Holidays = [.. rules.Holidays.Except([date])] },
            $"Removed the holiday on {date.ToIso()}");
    }

    /// <summary>Takes an ended scheme off the public lists, or puts it back. Its own addresses still answer.</summary>
    public async Task<Refusal?> SetArchived(SchemeState scheme, bool archived, string author)
    {
        await using var books = await bookkeeper.Open(scheme.Id);
        if (books.Scheme.Archived == archived) return null;
        if (!books.Scheme.Ended) return Refusals.NotEnded("archived");

        await books.Connection.Execute(
            "UPDATE service.open_days SET archived = @archived WHERE scheme_id = @Id", new { scheme.Id, archived });
        books.Record(author, archived ? "Archived the scheme" : "Put the scheme back on the public lists");
        await books.Commit();
        return null;
    }

    /// <summary>Once anyone has, the endowment and the first day are fixed.</summary>
    public async Task<bool> AnyoneHasJoined(SchemeState scheme)
    {
        await using var context = database.Context();
        return await context.LastAccount(scheme.Id) > 0;
    }

    private static async Task Apply(OpenBooks books, SchemeRules rules, LocalDate? reopensOn, Note note)
    {
        var scheme = books.Scheme;
        var entry = await books.Log.Append(new RulesSet(rules), note);
        await books.Connection.Execute(
            "UPDATE service.open_days SET next_rules = @Index WHERE scheme_id = @Id", new { scheme.Id, entry.Index });
        if (reopensOn is not { } date) return;

        await books.Connection.Execute(
            "UPDATE ledger.schemes SET endowment = @Micro WHERE id = @Id", new { scheme.Id, rules.Endowment.Micro });
        await new DayOpening(books.Context, books.Log, scheme.Id, note)
            .Open(new DayRound(date), new LoggedRules(entry.Index, rules), entry.Index, scheme.SeasonDaysSoFar);
    }

    // Changes the rules as they stand under the lock, so that two changes at once do not undo each other.
    private async Task<Outcome<RulesChange>> Amend(
        SchemeState scheme, Func<SchemeRules, (SchemeDraft Draft, string Action)> change, bool dryRun, string author)
    {
        await using var books = await bookkeeper.Open(scheme.Id);
        scheme = books.Scheme;
        var (draft, action) = change(scheme.NextRules);
        var anyoneHasJoined = await books.LastAccount() > 0;
        var amended = draft.Amend(scheme.NextRules, anyoneHasJoined, scheme.Slug, books.Now);
        if (amended.Refusal is { } refusal) return refusal;

        var rules = amended.Value;
        if (rules.IsSameAs(scheme.NextRules)) return new RulesChange(scheme, rules, []);

        // With nobody to have bid, a change applies at once. Between a day's rounds it waits, unless the endowment changes.
        var reopens = !anyoneHasJoined && (scheme.Open.Index == 0 || rules.Endowment != scheme.NextRules.Endowment);
        LocalDate? reopensOn = reopens ? rules.ServiceDayFrom(scheme.LastSettled?.Date.PlusDays(1) ?? rules.FirstDay) : null;
        if (CalendarChecks.OfChange(scheme, rules, reopensOn, books.Now) is { } fault) return fault;

        var warnings = await Orphans.Warnings(books, rules);
        if (dryRun) return new RulesChange(scheme, rules, warnings);

        await Apply(books, rules, reopensOn, new Note(author));
        books.Record(author, action);
        await books.Commit();
        return new RulesChange((await schemes.Find(scheme.Slug))!, rules, warnings);
    }

    /// <returns>False if another request created it first.</returns>
    private async Task<Outcome<bool>> TryCreate(string slug, SchemeDraft draft, string author)
    {
        var now = clock.GetCurrentInstant();
        var drafted = draft.ToRules(slug, now);
        if ((drafted.Refusal ?? CalendarChecks.OfNew(drafted.Value, now)) is { } refusal) return refusal;

        // This lock also keeps the signing key from being replaced meanwhile.
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();
        var installation = await context.Installation.FromSql($"SELECT * FROM service.installation FOR UPDATE").SingleAsync();
        if (await context.Schemes.AnyAsync(scheme => scheme.Slug == slug)) return false;
        if (await context.Schemes.CountAsync() >= Limits.Schemes)
        {
            return Refusal.TooLarge($"An installation holds at most {Limits.Schemes} schemes.");
        }

        var (rules, note) = (drafted.Value, new Note(author));
        var row = context.Schemes.Add(new SchemeRow(0, slug, rules.Endowment.Micro, Revision: 1)).Entity;
        context.Actions.Add(new ActionRow(0, slug, now, author, "Created the scheme", null));
        await context.SaveChangesAsync();

        var first = new DayRound(rules.ServiceDayFrom(rules.FirstDay));
        var log = new LogWriter(context, row.Id, first, rules.Endowment, now);
        await log.Append(new KeySet(new VerifierKey($"{installation.Name}/{slug}", installation.PublicKey).ToString()), note);
        var entry = await log.Append(new RulesSet(rules), note);
        await new DayOpening(context, log, row.Id, note).Open(first, new(entry.Index, rules), entry.Index, seasonDays: 0);
        await transaction.CommitAsync();
        return true;
    }
}
