using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Log;
using KarmaLane.Storage.Connections;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace KarmaLane.Road.Permits;

/// <summary>One winner's right to the lane. It covers any of their vehicles, and names nobody.</summary>
public sealed record Permit(IReadOnlyList<string> Plates, string? Tag);

public sealed record LanePermits(SchemeRules Rules, Interval Window, IReadOnlyList<Permit> Permits);

internal sealed class PermitLists(Database database)
{
    /// <summary>The permits of the winners who have a plate or tag.</summary>
    public async Task<LanePermits> Of(int scheme, LocalDate date, string auction, int[] winners)
    {
        await using var context = database.Context();
        var permits = await context.Commuters
            .Where(row => row.SchemeId == scheme && winners.Contains(row.Account) && (row.Tag != null || row.Plates.Length > 0))
            .OrderBy(row => row.Account).Select(row => new Permit(row.Plates, row.Tag)).ToListAsync();
        var (_, rules) = await context.OpeningOf(scheme, date);
        return new LanePermits(rules, rules.WindowOn(date, rules.Auctions.First(each => each.Id == auction)), permits);
    }
}
