using KarmaLane.Core;
using KarmaLane.Core.Json;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Roster;
using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Roster;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace KarmaLane.Ledger.Bidding;

/// <summary>Dates on which a plan rests, both ends included.</summary>
public sealed record Pause(LocalDate From, LocalDate To);

/// <summary>Commuters' weekly plans, and their pauses.</summary>
public sealed class Plans(Database database, IClock clock)
{
    private static readonly TimeSpan LockWait = TimeSpan.FromSeconds(5);

    public async Task<Outcome<Dictionary<Weekday, Trip>>> Get(SchemeState scheme, string commuter)
    {
        await using var context = database.Context();
        if (await context.FindCommuter(scheme.Id, commuter) is not { Enrolled: true, Row.Account: var account }) return Refusals.NoCommuter(commuter);
        var plan = await context.Plans.FindAsync(scheme.Id, account);
        return Enum.GetValues<Weekday>().Where(day => plan?.Auctions[(int)day] is not null)
            .ToDictionary(day => day, day => new Trip(plan!.Auctions[(int)day]!, new Urgency(plan.Urgencies[(int)day])));
    }

    /// <summary>Replaces the whole plan. An empty one removes it.</summary>
    public async Task<Refusal?> Put(SchemeState scheme, string commuter, IReadOnlyDictionary<Weekday, Trip?> plan)
    {
        foreach (var (day, trip) in plan)
        {
            if (trip is not null && scheme.IndexOf(trip.Auction) is null && !scheme.NextRules.Auctions.Any(auction => auction.Id == trip.Auction))
            {
                return Refusals.UnknownAuction($"{day.ToWord()}.auction", trip.Auction, scheme.NextRules);
            }
        }

        var trips = Array.ConvertAll(Enum.GetValues<Weekday>(), plan.GetValueOrDefault);
        return await Change(scheme, commuter, async (context, account) =>
        {
            await context.Plans.Where(row => row.SchemeId == scheme.Id && row.Account == account).ExecuteDeleteAsync();
            if (trips.All(trip => trip is null)) return;
            context.Plans.Add(new PlanRow(scheme.Id, account, [.. trips.Select(trip => trip?.Auction)], [.. trips.Select(trip => trip?.Urgency.Value ?? 0)]));
        });
    }

    public async Task<Outcome<List<Pause>>> GetPauses(SchemeState scheme, string commuter)
    {
        await using var context = database.Context();
        if (await context.FindCommuter(scheme.Id, commuter) is not { Enrolled: true, Row.Account: var account }) return Refusals.NoCommuter(commuter);
        return await context.Pauses.Where(row => row.SchemeId == scheme.Id && row.Account == account)
            .OrderBy(row => row.FirstDay).Select(row => new Pause(row.FirstDay, row.LastDay)).ToListAsync();
    }

    /// <summary>Replaces all of a commuter's pauses.</summary>
    public async Task<Refusal?> PutPauses(SchemeState scheme, string commuter, IReadOnlyList<Pause?> pauses)
    {
        if (pauses.Count > Limits.Pauses) return Refusal.Invalid("items", $"must list at most {Limits.Pauses} pauses");
        foreach (var (index, pause) in pauses.Index())
        {
            if (pause is null) return Refusal.Invalid($"items[{index}]", "cannot be null");
            if (pause.To < pause.From) return Refusal.Invalid($"items[{index}].to", "must not be before \"from\"");
        }

        return await Change(scheme, commuter, async (context, account) =>
        {
            await context.Pauses.Where(row => row.SchemeId == scheme.Id && row.Account == account).ExecuteDeleteAsync();
            context.Pauses.AddRange(pauses.GroupBy(pause => pause!.From, pause => pause!.To).Select(ends => new PauseRow(scheme.Id, account, ends.Key, ends.Max())));
        });
    }

    // Not under the scheme's lock, which an import can hold for a minute. The commuter's row keeps a change from outliving
    // their leaving, and the fence that bids use puts it either before a day's seal or after its settlement.
    private async Task<Refusal?> Change(SchemeState scheme, string commuter, Func<LedgerContext, int, Task> change)
    {
        if (Details.FaultInId(commuter) is not null) return Refusals.NoCommuter(commuter);

        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();
        await context.Connection.LimitLockWaits(LockWait);
        var accounts = await context.Connection.Query(
            "SELECT account FROM service.commuters WHERE scheme_id = @scheme AND id = @commuter AND left_with IS NULL FOR UPDATE",
            row => row.GetInt32(0), new { scheme = scheme.Id, commuter });
        if (accounts is not [var account]) return Refusals.NoCommuter(commuter);

        await context.Database.ExecuteSqlAsync($"SELECT pg_advisory_xact_lock_shared({SealedBids.Fence}, {scheme.Id})");
        var day = await context.OpenDays.SingleAsync(open => open.SchemeId == scheme.Id);
        if (day.Sealed || day.DueAt <= clock.GetCurrentInstant()) return Refusals.PlansFrozen;

        await change(context, account);
        await context.SaveChangesAsync();
        await transaction.CommitAsync();
        return null;
    }
}
