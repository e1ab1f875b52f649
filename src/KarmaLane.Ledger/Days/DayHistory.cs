using KarmaLane.Storage;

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

    /// <summary>The settled days before a date, oldest first.</summary>
    public async Task<IReadOnlyList<Day>> Before(SchemeState scheme, LocalDate date, int count)
    {
        await using var context = database.Context();
        var entries = await context.EntriesOf(scheme.Id, Kinds.Settlement).Where(entry => entry.Day < date)
            .OrderByDescending(entry => entry.Day).Take(count).Parse();
        return [.. entries.Select(Day.Settled).Reverse()];
    }

    /// <summary>The rules that a service day was, or will be, held under.</summary>
    public async Task<SchemeRules> RulesOn(SchemeState scheme, LocalDate date)
    {
        if (scheme.RulesAhead(date) is { } rules) return rules;
        await using var context = database.Context();
        return (await context.OpeningOf(scheme.Id, date)).Rules;
    }

    public async Task<IReadOnlyList<Refunded>> RefundsOn(SchemeState scheme, LocalDate date)
    {
        await using var context = database.Context();
        return await context.RefundsOn(scheme.Id, date);
    }

    private async Task<List<Day>> Stored(SchemeState scheme, LocalDate? after, int count)
    {
        await using var context = database.Context();
        var entries = await context.EntriesOf(scheme.Id, Kinds.Settlement)
            .Where(entry => entry.Day < scheme.OpenDay && (after == null || entry.Day > after))
            .OrderBy(entry => entry.Day).Take(count).Parse();
        return [.. entries.Select(Day.Settled)];
    }
}
