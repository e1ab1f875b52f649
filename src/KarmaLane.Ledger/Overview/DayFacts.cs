using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Books;
using KarmaLane.Ledger.Days;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace KarmaLane.Ledger.Overview;

/// <summary>What a page needs in order to explain a day.</summary>
public sealed class DayFacts(Database database)
{
    /// <summary>The rules that a service day was, or will be, held under.</summary>
    public async Task<SchemeRules> RulesOn(SchemeState scheme, LocalDate date)
    {
        if (scheme.RulesAhead(date) is { } rules) return rules;
        await using var context = database.Context();
        return (await context.OpeningOf(scheme.Id, date)).Rules;
    }

    /// <summary>The settled days before a date, oldest first.</summary>
    public async Task<IReadOnlyList<Day>> Before(SchemeState scheme, LocalDate date, int count)
    {
        await using var context = database.Context();
        var entries = await context.EntriesOf(scheme.Id, Audit.Log.Kinds.Settlement).Where(entry => entry.Day < date)
            .OrderByDescending(entry => entry.Day).Take(count).Parse();
        return [.. entries.Select(Day.Settled).Reverse()];
    }

    /// <summary>Whether the commuter has told their plan not to bid on the open day.</summary>
    public async Task<bool> HasWithdrawn(SchemeState scheme, int account)
    {
        await using var context = database.Context();
        return await context.Bids.AnyAsync(bid => bid.SchemeId == scheme.Id && bid.Day == scheme.OpenDay && bid.Account == account && bid.Auction == null);
    }

    /// <summary>Once anyone has, the endowment and the first day are fixed.</summary>
    public async Task<bool> AnyoneHasJoined(SchemeState scheme)
    {
        await using var context = database.Context();
        return await context.LastAccount(scheme.Id) > 0;
    }
}
