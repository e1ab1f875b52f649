using KarmaLane.Audit.Signing;
using KarmaLane.Ledger.Books;
using KarmaLane.Ledger.Days;

namespace KarmaLane.Ledger.Setup;

public sealed record HolidaysAdded(IReadOnlyList<LocalDate> Dates, IReadOnlyList<string> Warnings);

/// <summary>Creates schemes and changes their rules.</summary>
public sealed class SchemeSetup(Database database, Bookkeeper bookkeeper, SchemeCache schemes, IClock clock)
{
    private const int LastFirstYear = 2500;

    public async Task<Outcome<SchemeState>> Put(string slug, SchemeDraft draft, string author)
    {
        if (Text.FaultInId(slug) is { } fault) return Refusal.Invalid("scheme", fault);
        if (await schemes.Find(slug) is null)
        {
            var created = await TryCreate(slug, draft, author);
            if (created.Refusal is { } refusal) return refusal;
            if (created.Value) return (await schemes.Find(slug))!;
        }

        return await Amend((await schemes.Find(slug))!, _ => draft, author);
    }

    /// <summary>Changes the rules as they stand under the lock, so that two changes at once do not undo each other.</summary>
    public async Task<Outcome<SchemeState>> Amend(SchemeState scheme, Func<SchemeRules, SchemeDraft> change, string author)
    {
        await using (var books = await bookkeeper.Open(scheme.Id))
        {
            if (await Amend(books, change(books.Scheme.NextRules), author) is { } refusal) return refusal;
        }

        return (await schemes.Find(scheme.Slug))!;
    }

    public async Task<Outcome<HolidaysAdded>> AddHolidays(
        SchemeState scheme, IEnumerable<LocalDate> dates, bool dryRun, string author)
    {
        await using var books = await bookkeeper.Open(scheme.Id);
        var rules = books.Scheme.NextRules;
        List<LocalDate> added = [.. dates.Except(rules.Holidays).Order()];
        var open = books.Scheme.OpenDay;
        string[] warnings = added.Contains(open) && await books.LastAccount() > 0
            ? [$"{open.ToIso()} is open already and will still be held. To close its lanes, set their capacity to 0."]
            : [];

        var draft = SchemeDraft.From(rules) with { Holidays = [.. rules.Holidays, .. added] };
        var refusal = dryRun ? draft.ToRules(scheme.Slug, books.Now).Refusal : await Amend(books, draft, author);
        return refusal is null ? new HolidaysAdded(added, warnings) : refusal;
    }

    public async Task<Refusal?> OverrideCapacity(
        SchemeState scheme, LocalDate date, string auction, int capacity, string? reason, string author)
    {
        if (SchemeChecks.OfCapacity("capacity", capacity) is { } refusal) return refusal;
        if (Text.FaultInReason(reason) is { } fault) return Refusal.Invalid("reason", fault);

        await using var books = await bookkeeper.Open(scheme.Id);
        scheme = books.Scheme;
        if (date <= scheme.LastSettled || (date == scheme.OpenDay && scheme.Sealed)) return Refusals.DayClosed(date);
        if (scheme.RulesAhead(date) is not { } rules) return Refusals.NoServiceDay(date);
        if (!rules.Auctions.Any(each => each.Id == auction)) return Refusals.NoAuction(auction, date);
        if (scheme.Overrides.TryGetValue((date, auction), out var already) && already == capacity) return null;

        await books.Log.Append(new CapacitySet(date, auction, capacity), new Note(author, reason));
        var done = capacity == 0
            ? $"Closed {auction} on {date.ToIso()}"
            : $"Set {auction} on {date.ToIso()} to {capacity} places";
        books.Record(author, done, reason);
        await books.Commit();
        return null;
    }

    /// <summary>Once anyone has, the endowment and the first day are fixed.</summary>
    public async Task<bool> AnyoneHasJoined(SchemeState scheme)
    {
        await using var context = database.Context();
        return await context.LastAccount(scheme.Id) > 0;
    }

    private static async Task<Refusal?> Amend(OpenBooks books, SchemeDraft draft, string author)
    {
        var scheme = books.Scheme;
        var anyoneHasJoined = await books.LastAccount() > 0;
        var amended = draft.Amend(scheme.NextRules, anyoneHasJoined, scheme.Slug, books.Now);
        if (amended.Refusal is { } refusal) return refusal;

        var rules = amended.Value;
        if (rules.IsSameAs(scheme.NextRules)) return null;
        if (rules.FirstDay != scheme.NextRules.FirstDay && RefuseStart(rules, books.Now) is { } start) return start;
        var first = anyoneHasJoined ? scheme.OpenDay : scheme.LastSettled ?? rules.FirstDay;
        if (rules.Clock != scheme.NextRules.Clock && IsBacklog(rules, first, books.Now))
        {
            return Refusal.Conflict(
                "\"clock\" cannot become scheduled while the open day is over a year ago, since every day since would settle.",
                "clock");
        }

        var note = new Note(author);
        var entry = await books.Log.Append(new RulesSet(rules), note);
        await books.Connection.Execute(
            "UPDATE service.open_days SET next_rules = @Index WHERE scheme_id = @Id", new { scheme.Id, entry.Index });
        if (!anyoneHasJoined)
        {
            // Nobody can have bid, so nothing is lost by applying the change at once.
            await books.Connection.Execute(
                "UPDATE ledger.schemes SET endowment = @Micro WHERE id = @Id", new { scheme.Id, rules.Endowment.Micro });
            var date = rules.ServiceDayFrom(scheme.LastSettled?.PlusDays(1) ?? rules.FirstDay);
            await DayOpening.Open(books.Context, books.Log, scheme.Id, date, rules, entry.Index, scheme.SeasonDaysSoFar, note);
        }

        books.Record(author, "Changed the rules");
        await books.Commit();
        return null;
    }

    private static bool IsBacklog(SchemeRules rules, LocalDate from, Instant now) =>
        rules.Clock == Clock.Scheduled && from < now.InZone(rules.TimeZone).Date.PlusYears(-1);

    private static Refusal? RefuseStart(SchemeRules rules, Instant now)
    {
        // No date past the calendar's end can be stored, so a scheme starts well short of it.
        if (rules.FirstDay.Year > LastFirstYear)
        {
            return Refusal.Invalid("firstDay", $"must be no later than the year {LastFirstYear}");
        }

        return IsBacklog(rules, rules.FirstDay, now)
            ? Refusal.Invalid("firstDay", "must be within the past year under the scheduled clock, "
                + "which would settle every day since. Replay older days with the manual clock")
            : null;
    }

    /// <returns>False if another request created it first.</returns>
    private async Task<Outcome<bool>> TryCreate(string slug, SchemeDraft draft, string author)
    {
        var now = clock.GetCurrentInstant();
        var drafted = draft.ToRules(slug, now);
        if ((drafted.Refusal ?? RefuseStart(drafted.Value, now)) is { } refusal) return refusal;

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

        var date = rules.ServiceDayFrom(rules.FirstDay);
        var log = new LogWriter(context, row.Id, date, rules.Endowment, now);
        await log.Append(new KeySet(new VerifierKey($"{installation.Name}/{slug}", installation.PublicKey).ToString()), note);
        var entry = await log.Append(new RulesSet(rules), note);
        await DayOpening.Open(context, log, row.Id, date, rules, entry.Index, seasonDays: 0, note);
        await transaction.CommitAsync();
        return true;
    }
}
