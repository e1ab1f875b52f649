using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Log;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Storage.Connections;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace KarmaLane.Road.Permits;

/// <summary>One winner's right to the lane. It covers any of their vehicles, and names nobody.</summary>
public sealed record Permit(IReadOnlyList<string> Plates, string? Tag);

/// <param name="EndedAt">When the lane was shut, if it was. The permits cover only passages before that.</param>
public sealed record LanePermits(SchemeRules Rules, Interval Window, IReadOnlyList<Permit> Permits, Instant? EndedAt);

internal sealed class PermitLists(Database database)
{
    /// <summary>The permits of the winners who have a plate or tag.</summary>
    public async Task<LanePermits> Of(SchemeState scheme, LocalDate date, string auction, int[] winners)
    {
        await using var context = database.Context();
        var permits = await context.Commuters
            .Where(row => row.SchemeId == scheme.Id && winners.Contains(row.Account))
            .Where(row => row.Tag != null || row.Plates.Length > 0)
            .OrderBy(row => row.Account).Select(row => new Permit(row.Plates, row.Tag)).ToListAsync();
        var rules = await context.RulesOf(scheme.Id, date);
        var window = rules.WindowOn(date, rules.Auctions.First(each => each.Id == auction));
        return new LanePermits(rules, window, permits, scheme.ShuttingOf(date, auction)?.At);
    }
}
