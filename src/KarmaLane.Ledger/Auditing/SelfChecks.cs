using KarmaLane.Audit.Verification;

namespace KarmaLane.Ledger.Auditing;

/// <param name="Passed">Null, as is the time, until the check has run.</param>
public sealed record SelfCheck(LocalDate Day, bool? Passed, Instant? CheckedAt, string? Fault)
{
    /// <summary>A fault may quote an account's bid or balance.</summary>
    public SelfCheck ForThePublic() =>
        Fault is null ? this : this with { Fault = "Auditors and operators can read the fault here." };
}

/// <summary>
/// After each settlement: replays it from what was stored, adds up every account, and then forgets the sealed bids.
/// </summary>
public sealed class SelfChecks(Database database, IClock clock)
{
    /// <summary>The check of that day or, with none given, the first that failed or else the latest.</summary>
    public async Task<Outcome<SelfCheck>> Get(SchemeState scheme, LocalDate? day = null)
    {
        await using var context = database.Context();
        var checks = context.SelfChecks.Where(check => check.SchemeId == scheme.Id);
        var row = day is null
            ? await checks.OrderBy(check => check.Day).FirstOrDefaultAsync(check => check.Fault != null)
                ?? await checks.OrderByDescending(check => check.Day).FirstOrDefaultAsync()
            : await checks.SingleOrDefaultAsync(check => check.Day == day);
        return row is null ? Refusal.NotFound("No such day has settled, so there is no self-check.") : View(row);
    }

    /// <summary>The accounts in the scheme whose check has waited longest, or null if none waits.</summary>
    public async Task<int?> SizeOfNext()
    {
        await using var context = database.QuickContext();
        var next = await context.SelfChecks.Where(check => check.CheckedAt == null)
            .OrderBy(check => check.Day).FirstOrDefaultAsync();
        return next is null ? null : await context.LastAccount(next.SchemeId);
    }

    /// <summary>Runs the oldest check that is waiting and that no other node has taken.</summary>
    public async Task<(int Scheme, SelfCheck Check)?> RunNext()
    {
        await using var context = database.Context();
        await using var transaction = await context.Database.BeginTransactionAsync();
        var waiting = await context.SelfChecks
            .FromSql($"SELECT * FROM service.self_checks WHERE checked_at IS NULL ORDER BY day LIMIT 1 FOR UPDATE SKIP LOCKED")
            .ToListAsync();
        if (waiting is not [var row]) return null;

        var connection = context.Connection;
        var fault = await FindFault(context, connection, row.SchemeId, row.Day);
        row = row with { Fault = fault, CheckedAt = clock.GetCurrentInstant() };
        context.SelfChecks.Update(row);
        await context.SaveChangesAsync();
        await context.Bids.Where(bid => bid.SchemeId == row.SchemeId && bid.Day == row.Day).ExecuteDeleteAsync();
        await transaction.CommitAsync();
        return (row.SchemeId, View(row));
    }

    private static SelfCheck View(SelfCheckRow row) =>
        new(row.Day, row.CheckedAt is null ? null : row.Fault is null, row.CheckedAt, row.Fault);

    private static async Task<string?> FindFault(LedgerContext context, NpgsqlConnection connection, int scheme, LocalDate day)
    {
        try
        {
            var stored = await context.EntriesOf(scheme, Kinds.Settlement).SingleAsync(entry => entry.Day == day);
            var previous = (await context.Entries.FindAsync(scheme, stored.Position - 1))?.Body;
            var (opening, rules) = await context.OpeningOf(scheme, day);
            var pages = await context.ReadPages(scheme, stored.Position).ToListAsync();
            var settlement = new StoredEntry(stored.Body, stored.SaltKey, stored.Note);
            if (SettlementCheck.Run(rules, opening, Entry.Parse(previous), settlement, pages) is { } fault) return fault;

            // An empty scheme may have changed its endowment since.
            var supply = await connection.CountSupply(scheme);
            var endowment = new Karma((await context.Schemes.SingleAsync(row => row.Id == scheme)).Endowment);
            return supply.IsConserved(endowment)
                ? await CompareBalances(connection, scheme, await context.LastAccount(scheme), stored.Position, pages)
                : $"Karma is not conserved: {supply.Commuters} commuters hold {supply.Held} and the pool {supply.Pool}, "
                    + $"of {supply.Issued} issued.";
        }
        catch (Exception error) when (
            error is System.Text.Json.JsonException or FormatException or InvalidOperationException && !Outage.Caused(error))
        {
            // Thrown, this would hold up every later check, of every scheme.
            return "A stored entry is missing, or cannot be read.";
        }
    }

    /// <summary>An account that nothing has touched since must hold what its line says.</summary>
    private static async Task<string?> CompareBalances(
        NpgsqlConnection connection, int scheme, int lastAccount, long entry, List<byte[]> pages)
    {
        var balances = new Karma?[lastAccount + 1];
        await connection.ForEach(
            """
            SELECT number, balance FROM ledger.accounts
            WHERE scheme_id = @scheme AND number BETWEEN 1 AND @lastAccount AND last_entry <= @entry
            """,
            row => balances[row.GetInt32(0)] = new Karma(row.GetInt64(1)), new { scheme, entry, lastAccount });

        var parser = new LineParser();
        return pages.SelectMany(page => parser.ParsePage(page))
            .Where(line => line.Account >= balances.Length || (balances[line.Account] is { } balance && balance != line.Balance))
            .Select(line => $"Account {line.Account} does not hold the {line.Balance} that its line says.").FirstOrDefault();
    }
}
