using KarmaLane.Audit.Log;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace KarmaLane.Ledger.Days;

/// <summary>A scheme's days, read from the log itself, so that what is shown is what can be audited.</summary>
public sealed class DayHistory(Database database, IClock clock)
{
    /// <summary>Auctions in one page of days. With many auctions a page is cut short of its limit, to keep it small.</summary>
    private const int AuctionsInPage = 100_000;

    public async Task<Outcome<Day>> Get(SchemeState scheme, LocalDate date)
    {
        if (Day.Ahead(scheme, date, clock.GetCurrentInstant()) is { } day) return day;
        await using var context = database.Context();
        return await context.SettlementOn(scheme.Id, date) is { } entry ? Day.Settled(entry) : Refusals.NoServiceDay(date);
    }

    /// <summary>The settled days in order, and then the open one.</summary>
    public async Task<Page<Day>> List(SchemeState scheme, int limit, LocalDate? after)
    {
        limit = Math.Min(limit, AuctionsInPage / scheme.Rules.Auctions.Count);
        var first = after ?? LocalDate.MinIsoValue;

        // Every listener to the events asks for the newest days at the same moment, so those come from memory.
        var days = scheme.RecentDays.Count < PriceHistory.Length || first >= scheme.RecentDays[0].Date
            ? [.. scheme.RecentDays.Where(day => day.Date > first)]
            : await Stored(scheme, after, limit + 1);
        if (scheme.OpenDay > first) days.Add(Day.Ahead(scheme, scheme.OpenDay, clock.GetCurrentInstant())!);
        return Page.Of(days, limit, day => $"{day.Date.ToIso()}");
    }

    /// <summary>The last settled days, oldest first.</summary>
    public async Task<IReadOnlyList<Day>> Recent(SchemeState scheme, int count)
    {
        await using var context = database.Context();
        return await Read(Settled(context, scheme).OrderByDescending(entry => entry.Day).Take(count).OrderBy(entry => entry.Day));
    }

    public async Task<IReadOnlyList<Refunded>> RefundsOn(SchemeState scheme, LocalDate date)
    {
        await using var context = database.Context();
        return await context.RefundsOn(scheme.Id, date);
    }

    private static IQueryable<EntryRow> Settled(LedgerContext context, SchemeState scheme) =>
        context.EntriesOf(scheme.Id, Kinds.Settlement).Where(entry => entry.Day < scheme.OpenDay);

    private static async Task<List<Day>> Read(IQueryable<EntryRow> settlements) => [.. (await settlements.Parse()).Select(Day.Settled)];

    private async Task<List<Day>> Stored(SchemeState scheme, LocalDate? after, int count)
    {
        await using var context = database.Context();
        return await Read(Settled(context, scheme).Where(entry => after == null || entry.Day > after).OrderBy(entry => entry.Day).Take(count));
    }
}

internal static class DayQueries
{
    public static IQueryable<EntryRow> EntriesOf(this LedgerContext context, int scheme, string kind) =>
        context.Entries.Where(entry => entry.SchemeId == scheme && entry.Kind == kind);

    public static async Task<IEnumerable<Entry>> Parse(this IQueryable<EntryRow> rows) =>
        (await rows.Select(row => row.Body).ToListAsync()).Select(body => Entry.Parse(body));

    public static async Task<Entry?> SettlementOn(this LedgerContext context, int scheme, LocalDate date) =>
        (await context.EntriesOf(scheme, Kinds.Settlement).Where(entry => entry.Day == date).Parse()).SingleOrDefault();

    public static async Task<List<Refunded>> RefundsOn(this LedgerContext context, int scheme, LocalDate date) =>
        [.. (await context.EntriesOf(scheme, Kinds.Refund).Where(entry => entry.Day == date).Parse()).Select(entry => (Refunded)entry.Event)];

    /// <summary>The entry that opened a day, and the rules that it was held under.</summary>
    public static async Task<(Entry Opening, SchemeRules Rules)> OpeningOf(this LedgerContext context, int scheme, LocalDate date)
    {
        var opening = (await context.EntriesOf(scheme, Kinds.Opening).Where(entry => entry.Day == date).Parse()).MaxBy(entry => entry.Index)!;
        var changes = await context.EntriesOf(scheme, Kinds.Rules).Select(entry => entry.Position).ToListAsync();
        var position = changes.Where(change => change < opening.Index).Max();
        var rules = (await context.Entries.Where(entry => entry.SchemeId == scheme && entry.Position == position).Parse()).Single();
        return (opening, ((RulesSet)rules.Event).Rules);
    }

    public static async Task<Outcome<(long Entry, AuctionResult Result)>> SettledAuction(
        this LedgerContext context, SchemeState scheme, LocalDate date, string auction)
    {
        if (await context.SettlementOn(scheme.Id, date) is { Event: DaySettled day } entry)
        {
            return day.Auctions.FirstOrDefault(result => result.Id == auction) is { } found ? (entry.Index, found) : Refusals.NoAuction(auction, date);
        }

        if (scheme.RulesAhead(date) is not { } rules) return Refusals.NoServiceDay(date);
        return rules.Auctions.Any(each => each.Id == auction)
            ? Refusal.Conflict($"The date {date.ToIso()} has not settled yet.", "date")
            : Refusals.NoAuction(auction, date);
    }
}
