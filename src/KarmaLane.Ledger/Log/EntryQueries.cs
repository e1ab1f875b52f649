namespace KarmaLane.Ledger.Log;

internal static class EntryQueries
{
    public static IQueryable<EntryRow> EntriesOf(this LedgerContext context, int scheme, string kind) =>
        context.Entries.Where(entry => entry.SchemeId == scheme && entry.Kind == kind);

    public static async Task<IEnumerable<Entry>> Parse(this IQueryable<EntryRow> rows) =>
        (await rows.Select(row => row.Body).ToListAsync()).Select(body => Entry.Parse(body));

    public static async Task<Entry?> SettlementOn(this LedgerContext context, int scheme, LocalDate date) =>
        (await context.EntriesOf(scheme, Kinds.Settlement).Where(entry => entry.Day == date).Parse()).SingleOrDefault();

    public static async Task<List<Refunded>> RefundsOn(this LedgerContext context, int scheme, LocalDate date) =>
        [.. (await context.EntriesOf(scheme, Kinds.Refund).Where(entry => entry.Day == date).Parse())
            .Select(entry => (Refunded)entry.Event)];

    /// <summary>The entry that opened a day, and the rules that it was held under.</summary>
    public static async Task<(Entry Opening, SchemeRules Rules)> OpeningOf(this LedgerContext context, int scheme, LocalDate date)
    {
        var opening = (await context.EntriesOf(scheme, Kinds.Opening).Where(entry => entry.Day == date).Parse())
            .MaxBy(entry => entry.Index)!;
        var changes = await context.EntriesOf(scheme, Kinds.Rules).Select(entry => entry.Position).ToListAsync();
        var position = changes.Where(change => change < opening.Index).Max();
        var rules = Entry.Parse((await context.Entries.FindAsync(scheme, position))?.Body);
        return (opening, ((RulesSet)rules.Event).Rules);
    }
}
