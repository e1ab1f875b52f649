using System.Text.Json.Serialization;
using KarmaLane.Audit.Verification;

namespace KarmaLane.Ledger.Auditing;

/// <param name="Passed">Null, as is the time, until the check has run.</param>
public sealed record SelfCheck(LocalDate Day, bool? Passed, Instant? CheckedAt, string? Fault)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Round { get; init; }

    /// <summary>A fault may quote an account's bid or balance.</summary>
    public SelfCheck ForThePublic() =>
        Fault is null ? this : this with { Fault = "Auditors and operators can read the fault here." };
}

/// <summary>
/// After each settlement: replays it from what was stored, adds up every account, and then forgets the sealed bids.
/// </summary>
public sealed class SelfChecks(Database database, IClock clock)
{
    /// <summary>The check of that round or, with none given, the first that failed or else the latest.</summary>
    public async Task<Outcome<SelfCheck>> Get(SchemeState scheme, DayRound? round = null)
    {
        await using var context = database.Context();
        var checks = context.SelfChecks.Where(check => check.SchemeId == scheme.Id);
        var inOrder = checks.OrderBy(check => check.Day).ThenBy(check => check.RoundIndex);
        var row = round is var (day, index)
            ? await checks.SingleOrDefaultAsync(check => check.Day == day && check.RoundIndex == index)
            : await inOrder.FirstOrDefaultAsync(check => check.Fault != null) ?? await inOrder.LastOrDefaultAsync();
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
            .FromSql($"""
                SELECT * FROM service.self_checks WHERE checked_at IS NULL
                ORDER BY day, round_index LIMIT 1 FOR UPDATE SKIP LOCKED
                """)
            .ToListAsync();
        if (waiting is not [var row]) return null;

        var connection = context.Connection;
        var fault = await FindFault(context, connection, row.SchemeId, new DayRound(row.Day, row.RoundIndex));
        row = row with { Fault = fault, CheckedAt = clock.GetCurrentInstant() };
        context.SelfChecks.Update(row);
        await context.SaveChangesAsync();
        await ForgetBids(context, row);
        await transaction.CommitAsync();
        return (row.SchemeId, View(row));
    }

    private static SelfCheck View(SelfCheckRow row) =>
        new(row.Day, row.CheckedAt is null ? null : row.Fault is null, row.CheckedAt, row.Fault) { Round = row.Round };

    private static async Task ForgetBids(LedgerContext context, SelfCheckRow check)
    {
        var (scheme, day, round) = (check.SchemeId, check.Day, check.RoundIndex);
        if (await context.OpenDays.AnyAsync(open => open.SchemeId == scheme && open.Date == day && !open.Ended))
        {
            // Bids for the day's next round are taking these rows over, and to wait for them could deadlock.
            await context.Connection.Execute(
                """
                DELETE FROM service.bids WHERE ctid = ANY (ARRAY(
                    SELECT ctid FROM service.bids WHERE scheme_id = @scheme AND day = @day AND round_index <= @round
                    FOR UPDATE SKIP LOCKED))
                """,
                new { scheme, day, round });
            return;
        }

        await context.Bids.Where(bid => bid.SchemeId == scheme && bid.Day == day).ExecuteDeleteAsync();
        await context.Trips.Where(trip => trip.SchemeId == scheme && trip.Day <= day).ExecuteDeleteAsync();
    }

    private static async Task<string?> FindFault(LedgerContext context, NpgsqlConnection connection, int scheme, DayRound round)
    {
        try
        {
            var stored = await context.Settlements(scheme).In(round).SingleAsync();
            var previous = (await context.Entries.FindAsync(scheme, stored.Position - 1))?.Body;
            var (opening, rules) = (await context.OpeningOf(scheme, round), await context.RulesOf(scheme, round.Date));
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
