using KarmaLane.Core;
using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Days;
using KarmaLane.Ledger.Roster;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace KarmaLane.Ledger.Roadside;

/// <summary>One winner's right to the lane. It covers any of their vehicles, and names nobody.</summary>
public sealed record Permit(IReadOnlyList<string> Plates, string? Tag);

public sealed record LanePermits(SchemeRules Rules, Interval Window, IReadOnlyList<Permit> Permits);

public sealed class Permits(Database database, Winners winners)
{
    /// <summary>Whether that plate, or else that tag, may use the lane. Nobody may before the day has settled.</summary>
    public async Task<Outcome<bool>> Allows(SchemeState scheme, LocalDate date, string auction, string? plate, string? tag)
    {
        await using var context = database.Context();
        if ((await context.SettledAuction(scheme, date, auction)).Refusal is { Code: RefusalCode.NotFound } refusal) return refusal;
        var code = plate is null ? VehicleCode.OfTag(tag ?? "") : VehicleCode.OfPlate(plate);
        return await context.Vehicles.FindAsync(scheme.Id, code) is { } vehicle
            && await context.LineOn(scheme.Id, date, vehicle.Account) is { Won: true } line
            && line.Auction == auction;
    }

    /// <summary>The permits of the winners who have a plate or tag.</summary>
    public async Task<Outcome<LanePermits>> Of(SchemeState scheme, LocalDate date, string auction)
    {
        await using var context = database.Context();
        var settled = await context.SettledAuction(scheme, date, auction);
        if (settled.Refusal is { } refusal) return refusal;

        var accounts = await winners.Of(context, scheme, settled.Value.Entry, auction);
        var permits = await context.Commuters
            .Where(row => row.SchemeId == scheme.Id && accounts.Contains(row.Account) && (row.Tag != null || row.Plates.Length > 0))
            .OrderBy(row => row.Account).Select(row => new Permit(row.Plates, row.Tag)).ToListAsync();
        var (_, rules) = await context.OpeningOf(scheme.Id, date);
        return new LanePermits(rules, rules.WindowOn(date, rules.Auctions.First(each => each.Id == auction)), permits);
    }
}
