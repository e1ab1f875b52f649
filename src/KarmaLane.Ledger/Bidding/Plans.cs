using KarmaLane.Core.Json;
using KarmaLane.Core.Roster;

namespace KarmaLane.Ledger.Bidding;

/// <summary>Dates on which a plan rests, both ends included.</summary>
public sealed record Pause(LocalDate From, LocalDate To);

/// <summary>Commuters' weekly plans, and their pauses.</summary>
public sealed class Plans(Database database, IClock clock)
{
    private static readonly TimeSpan LockWait = TimeSpan.FromSeconds(5);

    public async Task<Dictionary<Weekday, Trip>> Get(SchemeState scheme, int account)
    {
        await using var context = database.Context();
        if (await context.Plans.FindAsync(scheme.Id, account) is not { } plan) return [];

        return Enum.GetValues<Weekday>().Where(day => plan.Auctions[(int)day] is not null)
            .ToDictionary(day => day, day => new Trip(plan.Auctions[(int)day]!, new Urgency(plan.Urgencies[(int)day])));
    }

    /// <summary>Replaces the whole plan. An empty one removes it.</summary>
    public async Task<Refusal?> Put(SchemeState scheme, int account, IReadOnlyDictionary<Weekday, Trip?> plan)
    {
        foreach (var (day, trip) in plan)
        {
            if (trip is null || scheme.IndexOf(trip.Auction) is not null) continue;
            if (scheme.NextRules.Auctions.Any(auction => auction.Id == trip.Auction)) continue;
            return Refusals.UnknownAuction($"{day.ToWord()}.auction", trip.Auction, scheme.NextRules);
        }

        var trips = Array.ConvertAll(Enum.GetValues<Weekday>(), plan.GetValueOrDefault);
        var auctions = Array.ConvertAll(trips, trip => trip?.Auction);
        var urgencies = Array.ConvertAll(trips, trip => trip?.Urgency.Value ?? 0);
        return await Change(scheme, account, async context =>
        {
            await context.Plans.Where(row => row.SchemeId == scheme.Id && row.Account == account).ExecuteDeleteAsync();
            if (trips.Any(trip => trip is not null)) context.Plans.Add(new PlanRow(scheme.Id, account, auctions, urgencies));
        });
    }

    public async Task<List<Pause>> GetPauses(SchemeState scheme, int account)
    {
        await using var context = database.Context();
        return await context.Pauses.Where(row => row.SchemeId == scheme.Id && row.Account == account)
            .OrderBy(row => row.FirstDay).Select(row => new Pause(row.FirstDay, row.LastDay)).ToListAsync();
    }

    /// <summary>Replaces all of an account's pauses.</summary>
    public async Task<Refusal?> PutPauses(SchemeState scheme, int account, IReadOnlyList<Pause?> pauses)
    {
        if (pauses.Count > Limits.Pauses) return Refusal.Invalid("items", $"must list at most {Limits.Pauses} pauses");
        foreach (var (index, pause) in pauses.Index())
        {
            if (pause is null) return Refusal.Invalid($"items[{index}]", "cannot be null");
            if (pause.To < pause.From) return Refusal.Invalid($"items[{index}].to", "must not be before \"from\"");
        }

        var endsByStart = pauses.GroupBy(pause => pause!.From, pause => pause!.To);
        return await Change(scheme, account, async context =>
        {
            await context.Pauses.Where(row => row.SchemeId == scheme.Id && row.Account == account).ExecuteDeleteAsync();
            context.Pauses.AddRange(endsByStart.Select(ends => new PauseRow(scheme.Id, account, ends.Key, ends.Max())));
        });
    }

    // Not under the scheme's lock, which an import can hold for a minute. The commuter's row keeps a change from outliving
    // their leaving, and the fence that bids use puts it either before a day's seal or after its settlement.
    private async Task<Refusal?> Change(SchemeState scheme, int account, Func<LedgerContext, Task> change)
    {
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();
        await context.Connection.LimitLockWaits(LockWait);
        var enrolled = await context.Connection.Query(
            "SELECT FROM service.commuters WHERE scheme_id = @scheme AND account = @account AND left_with IS NULL FOR UPDATE",
            row => true, new { scheme = scheme.Id, account });
        if (enrolled is []) return Refusals.NotEnrolled;

        await context.Database.ExecuteSqlAsync($"SELECT pg_advisory_xact_lock_shared({BidWriter.Fence}, {scheme.Id})");
        var day = await context.OpenDays.SingleAsync(open => open.SchemeId == scheme.Id);
        if (day.Sealed || day.DueAt <= clock.GetCurrentInstant()) return Refusals.PlansFrozen;

        await change(context);
        await context.SaveChangesAsync();
        await transaction.CommitAsync();
        return null;
    }
}
