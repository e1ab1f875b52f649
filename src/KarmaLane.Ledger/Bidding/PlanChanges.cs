namespace KarmaLane.Ledger.Bidding;

/// <summary>The one way in which a commuter's plans, pauses and dated trips are changed.</summary>
internal static class PlanChanges
{
    private static readonly TimeSpan LockWait = TimeSpan.FromSeconds(5);

    // Not under the scheme's lock, which an import can hold for a minute. The commuter's row keeps a change from outliving
    // their leaving, and the fence that bids use puts it either before a round's seal or after its settlement.
    /// <param name="round">The one round that the change is for, if so.</param>
    public static async Task<Refusal?> ChangePlans(
        this Database database, SchemeState scheme, int account, DayRound? round, IClock clock, Func<LedgerContext, Task> change)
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
        if (day.Ended) return Refusals.Ended;

        var (open, isClosing) = (new DayRound(day.Date, day.RoundIndex), day.Sealed || day.DueAt <= clock.GetCurrentInstant());
        if (round is { } only && (only < open || (only == open && isClosing))) return scheme.Closed(only);
        if (round is null && isClosing) return Refusals.PlansFrozen;

        await change(context);
        await context.SaveChangesAsync();
        await transaction.CommitAsync();
        return null;
    }
}
