using KarmaLane.Storage;

namespace KarmaLane.Ledger.Days;

/// <summary>A scheme's days, read from the log itself, so that what is shown is what can be audited.</summary>
public sealed class DayHistory(Database database, IClock clock)
{
    /// <summary>Auctions in one page of days. With many auctions a page is cut short of its limit, to keep it small.</summary>
    private const int AuctionsInPage = 100_000;

    /// <summary>The round that a request names, which is the day's first if it names none.</summary>
    public async ValueTask<DayRound> RoundOn(SchemeState scheme, LocalDate date, string? round)
    {
        if (string.IsNullOrEmpty(round)) return new DayRound(date);
        List<string?> rounds = [.. scheme.RulesAhead(date)?.Rounds?.Select(each => each.Id) ?? []];
        if (scheme.RulesAhead(date) is null)
        {
            await using var context = database.Context();
            rounds = await context.Settlements(scheme.Id).Where(entry => entry.Day == date)
                .OrderBy(entry => entry.RoundIndex).Select(entry => entry.Round).ToListAsync();

            // That this is no service day matters more, and the caller will find it.
            if (rounds is []) return new DayRound(date);
        }

        return rounds.IndexOf(round) is >= 0 and var index
            ? new DayRound(date, index)
            : throw new RefusedException(Refusals.UnknownRound(round, rounds));
    }

    public async Task<Outcome<Day>> Get(SchemeState scheme, DayRound round)
    {
        if (Day.Ahead(scheme, round, clock.GetCurrentInstant()) is { } ahead) return ahead;
        await using var context = database.Context();
        return await context.Settlements(scheme.Id).In(round).AsDays() is [var day] ? day : Refusals.NoServiceDay(round.Date);
    }

    /// <summary>The settled rounds in order, and then the open one.</summary>
    public async Task<Page<Day>> List(SchemeState scheme, int limit, DayRound? after)
    {
        limit = Math.Min(limit, AuctionsInPage / scheme.Rules.Auctions.Count);
        var first = after ?? new DayRound(LocalDate.MinIsoValue);

        // Every listener to the events asks for the newest days at the same moment, so those come from memory.
        var days = scheme.RemembersAllDays || first >= scheme.RecentDays[0].When
            ? [.. scheme.RecentDays.Where(day => day.When > first)]
            : await Stored(scheme, after, limit + 1);
        if (!scheme.Ended && scheme.Open > first) days.Add(Day.Ahead(scheme, scheme.Open, clock.GetCurrentInstant())!);
        return Page.Of(days, limit, day => $"{(day.Round is null ? day.Date.ToIso() : day.When.ToCursor())}");
    }

    /// <summary>The last rounds to settle before that one, or the last of all, oldest first.</summary>
    public async Task<IReadOnlyList<Day>> Before(SchemeState scheme, DayRound? round, int count)
    {
        await using var context = database.Context();
        return await context.Settlements(scheme.Id).Before(round ?? scheme.FirstUnsettled).NewestFirst().Take(count).AsDays();
    }

    /// <summary>The rules that a service day was, or will be, held under.</summary>
    public async Task<SchemeRules> RulesOn(SchemeState scheme, LocalDate date)
    {
        if (scheme.RulesAhead(date) is { } rules) return rules;
        await using var context = database.Context();
        return await context.RulesOf(scheme.Id, date);
    }

    public async Task<IReadOnlyList<Refunded>> RefundsOn(SchemeState scheme, LocalDate date)
    {
        await using var context = database.Context();
        return await context.RefundsOn(scheme.Id, date);
    }

    private async Task<List<Day>> Stored(SchemeState scheme, DayRound? after, int count)
    {
        await using var context = database.Context();
        var settled = context.Settlements(scheme.Id).Before(scheme.FirstUnsettled);
        if (after is { } cursor) settled = settled.After(cursor);
        return await settled.OrderBy(entry => entry.Day).ThenBy(entry => entry.RoundIndex).Take(count).AsDays();
    }
}
