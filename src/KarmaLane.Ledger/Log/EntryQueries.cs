namespace KarmaLane.Ledger.Log;

internal static class EntryQueries
{
    public static IQueryable<EntryRow> EntriesOf(this LedgerContext context, int scheme, string kind) =>
        context.Entries.Where(entry => entry.SchemeId == scheme && entry.Kind == kind);

    public static async Task<IEnumerable<Entry>> Parse(this IQueryable<EntryRow> rows) =>
        (await rows.Select(row => row.Body).ToListAsync()).Select(body => Entry.Parse(body));

    public static IQueryable<EntryRow> In(this IQueryable<EntryRow> rows, DayRound round) =>
        rows.Where(entry => entry.Day == round.Date && entry.RoundIndex == round.Index);

    public static IQueryable<EntryRow> Before(this IQueryable<EntryRow> rows, DayRound round) =>
        rows.Where(entry => entry.Day <= round.Date && (entry.Day < round.Date || entry.RoundIndex < round.Index));

    public static IQueryable<EntryRow> After(this IQueryable<EntryRow> rows, DayRound round) =>
        rows.Where(entry => entry.Day >= round.Date && (entry.Day > round.Date || entry.RoundIndex > round.Index));

    public static IQueryable<EntryRow> NewestFirst(this IQueryable<EntryRow> rows) =>
        rows.OrderByDescending(entry => entry.Day).ThenByDescending(entry => entry.RoundIndex);

    public static IQueryable<EntryRow> Settlements(this LedgerContext context, int scheme) =>
        context.EntriesOf(scheme, Kinds.Settlement);

    /// <returns>Null unless the round has a name, and has settled.</returns>
    public static Task<string?> IdOf(this LedgerContext context, int scheme, DayRound round) =>
        context.Settlements(scheme).In(round).Select(entry => entry.Round).SingleOrDefaultAsync();

    public static async Task<List<Refunded>> RefundsOn(this LedgerContext context, int scheme, LocalDate date) =>
        [.. (await context.EntriesOf(scheme, Kinds.Refund).Where(entry => entry.Day == date).Parse())
            .Select(entry => (Refunded)entry.Event)];

    /// <summary>A scheme that nobody has joined opens its round anew with each change of rules, so the last counts.</summary>
    public static async Task<Entry> OpeningOf(this LedgerContext context, int scheme, DayRound round) =>
        (await context.EntriesOf(scheme, Kinds.Opening).In(round).Parse()).MaxBy(entry => entry.Index)!;

    /// <summary>The rules that a day was held under: those in force when its first round opened.</summary>
    public static async Task<SchemeRules> RulesOf(this LedgerContext context, int scheme, LocalDate date)
    {
        var opening = await context.OpeningOf(scheme, new DayRound(date));
        var changes = await context.EntriesOf(scheme, Kinds.Rules).Select(entry => entry.Position).ToListAsync();
        var position = changes.Where(change => change < opening.Index).Max();
        var rules = Entry.Parse((await context.Entries.FindAsync(scheme, position))?.Body);
        return ((RulesSet)rules.Event).Rules;
    }
}
