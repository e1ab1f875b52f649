using KarmaLane.Audit.Signing;

namespace KarmaLane.Ledger.Schemes;

/// <param name="Entry">The day's settlement.</param>
internal sealed record SettledAuction(long Entry, AuctionResult Result);

internal static class SchemeQueries
{
    public static async Task<SchemeState> LoadScheme(this LedgerContext context, int id)
    {
        var head = await (from scheme in context.Schemes
                          join open in context.OpenDays on scheme.Id equals open.SchemeId
                          where scheme.Id == id
                          select new { scheme, open, Epoch = LedgerContext.Epoch() }).SingleAsync();
        var day = head.open;

        // Settlements are picked by day, and so agree with the head. A later override or key may slip in, which does no harm.
        long[] named = [day.Opening, day.Rules, day.NextRules];
        var recent = context.EntriesOf(id, Kinds.Settlement).Where(entry => entry.Day < day.Date)
            .OrderByDescending(entry => entry.Day).Take(PriceHistory.Length);
        var found = await context.Entries.Where(entry => entry.SchemeId == id && named.Contains(entry.Position))
            .Concat(context.EntriesOf(id, Kinds.Key))
            .Concat(context.EntriesOf(id, Kinds.Capacity).Where(entry => entry.Day >= day.Date))
            .Concat(recent)
            .Parse();
        var log = found.OrderBy(entry => entry.Index).ToList();

        var rules = At<RulesSet>(day.Rules).Rules;
        var history = new PriceHistory(All<DaySettled>().Select(each => new PastDay(each.Auctions, each.Dividend)));
        var overrides = new Dictionary<(LocalDate, string), int>();
        foreach (var set in All<CapacitySet>()) overrides[(set.Date, set.Auction)] = set.Capacity;

        return new SchemeState
        {
            Id = id,
            Slug = head.scheme.Slug,
            Revision = new Revision(head.Epoch, head.scheme.Revision),
            Rules = rules,
            NextRules = At<RulesSet>(day.NextRules).Rules,
            OpenDay = day.Date,
            Opening = At<DayOpened>(day.Opening),
            Sealed = day.Sealed,
            RecentDays = [.. log.Where(entry => entry.Event is DaySettled).Select(Day.Settled)],
            Advisor = new Advisor(rules, history),
            Key = VerifierKey.Parse(All<KeySet>().Last().Key),
            SeasonDaysSoFar = day.SeasonDays,
            Overrides = overrides,
        };

        T At<T>(long position) where T : LogEvent => (T)log.First(entry => entry.Index == position).Event;

        IEnumerable<T> All<T>() => log.Select(entry => entry.Event).OfType<T>();
    }

    public static async Task<Outcome<SettledAuction>> SettledAuction(
        this LedgerContext context, SchemeState scheme, LocalDate date, string auction)
    {
        if (await context.SettlementOn(scheme.Id, date) is { Event: DaySettled day } entry)
        {
            var result = day.Auctions.FirstOrDefault(each => each.Id == auction);
            return result is null ? Refusals.NoAuction(auction, date) : new SettledAuction(entry.Index, result);
        }

        if (scheme.RulesAhead(date) is not { } rules) return Refusals.NoServiceDay(date);
        return rules.Auctions.Any(each => each.Id == auction)
            ? Refusal.Conflict($"The date {date.ToIso()} has not settled yet.", "date")
            : Refusals.NoAuction(auction, date);
    }
}
