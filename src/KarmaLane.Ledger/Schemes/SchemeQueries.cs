using KarmaLane.Audit.Signing;

namespace KarmaLane.Ledger.Schemes;

/// <param name="Entry">Its round's settlement.</param>
internal sealed record SettledAuction(long Entry, AuctionResult Result);

internal sealed record NotedEntry(Entry Entry, string Reason);

internal static class SchemeQueries
{
    private static readonly string[] CapacityKinds = [Kinds.Capacity, Kinds.Closure, Kinds.Reopening];

    public static async Task<SchemeState> LoadScheme(this LedgerContext context, int id)
    {
        var head = await (from scheme in context.Schemes
                          join open in context.OpenDays on scheme.Id equals open.SchemeId
                          where scheme.Id == id
                          select new { scheme, open, Epoch = LedgerContext.Epoch() }).SingleAsync();
        var day = head.open;

        // A later change of capacity, shutting or key may slip in, which does no harm.
        long[] named = [day.Opening, day.Rules, day.NextRules];
        var entries = context.Entries.Where(entry => entry.SchemeId == id);
        var rows = await entries.Where(entry => named.Contains(entry.Position))
            .Concat(entries.Where(entry => entry.Kind == Kinds.Key || entry.Kind == Kinds.Shutting))
            .Concat(entries.Where(entry => CapacityKinds.Contains(entry.Kind) && entry.Day >= day.Date))
            .Select(entry => new { entry.Body, entry.Note }).ToListAsync();
        var log = rows.Select(row => new NotedEntry(Entry.Parse(row.Body), Note.Parse(row.Note).Reason ?? ""))
            .OrderBy(noted => noted.Entry.Index).ToList();
        var rules = At<RulesSet>(day.Rules).Rules;

        // Settlements are picked by round, and so agree with the head.
        var remembered = PriceHistory.Length * rules.RoundsADay();
        var unsettled = new DayRound(day.Date, day.RoundIndex + (day.Ended ? 1 : 0));
        var recent = await context.Settlements(id).Before(unsettled).NewestFirst().Take(remembered).AsDays();
        var prices = recent.Select(each => each.Prices!);

        return new SchemeState
        {
            Id = id,
            Slug = head.scheme.Slug,
            Revision = new Revision(head.Epoch, head.scheme.Revision),
            Rules = rules,
            NextRules = At<RulesSet>(day.NextRules).Rules,
            Open = new DayRound(day.Date, day.RoundIndex),
            Opening = At<DayOpened>(day.Opening),
            Sealed = day.Sealed,
            Ended = day.Ended,
            Archived = day.Archived,
            RecentDays = recent,
            RemembersAllDays = recent.Count < remembered,
            Advisor = new Advisor(rules, new PriceHistory(prices, rules.RoundsADay())),
            Key = VerifierKey.Parse(log.Select(noted => noted.Entry.Event).OfType<KeySet>().Last().Key),
            SeasonDaysSoFar = day.SeasonDays,
            Capacities = new Capacities(log),
            Shuttings = log.Where(noted => noted.Entry.Event is LaneShut)
                .ToDictionary(noted => (LaneShut)noted.Entry.Event, noted => new Shutting(noted.Entry.At, noted.Reason)),
        };

        T At<T>(long position) where T : LogEvent => (T)log.First(noted => noted.Entry.Index == position).Entry.Event;
    }

    /// <returns>Oldest first.</returns>
    public static async Task<List<Day>> AsDays(this IQueryable<EntryRow> settlements)
    {
        var rows = await settlements.Select(row => new { row.Body, row.RoundIndex }).ToListAsync();
        return [.. rows.Select(row => Day.Settled(Entry.Parse(row.Body), row.RoundIndex)).OrderBy(day => day.When)];
    }

    public static async Task<Outcome<SettledAuction>> SettledAuction(
        this LedgerContext context, SchemeState scheme, LocalDate date, string auction)
    {
        var settlements = (await context.Settlements(scheme.Id).Where(entry => entry.Day == date).Parse()).ToList();
        foreach (var entry in settlements)
        {
            var result = ((DaySettled)entry.Event).Auctions.FirstOrDefault(each => each.Id == auction);
            if (result is not null) return new SettledAuction(entry.Index, result);
        }

        var rules = scheme.RulesAhead(date);
        if (rules is null && settlements is []) return Refusals.NoServiceDay(date);
        if (rules?.Auctions.FirstOrDefault(each => each.Id == auction) is not { } ahead) return Refusals.NoAuction(auction, date);
        return Refusal.Conflict($"{Refusals.Name(date, ahead.Round)} has not settled yet.", "date");
    }
}
