namespace KarmaLane.Ledger.Log;

internal static class BalanceQueries
{
    /// <summary>The highest account number, which is 0 until someone joins.</summary>
    public static Task<int> LastAccount(this LedgerContext context, int scheme) =>
        context.Accounts.Where(account => account.SchemeId == scheme).MaxAsync(account => account.Number);

    public static async Task<Supply> SupplyOf(this LedgerContext context, int scheme, Karma endowment)
    {
        var own = await context.Accounts.Where(account => account.SchemeId == scheme && account.Number < 1)
            .ToDictionaryAsync(account => account.Number, account => new Karma(account.Balance));
        var (issued, pool) = (-own[AccountRow.Issuer], own[AccountRow.Pool]);
        return new Supply((int)(issued.Micro / endowment.Micro), issued, issued - pool, pool);
    }

    public static async Task<Supply> CountSupply(this NpgsqlConnection connection, int scheme) => (await connection.Query(
        """
        SELECT count(*) FILTER (WHERE enrolled)::int, -sum(balance) FILTER (WHERE number = -1)::bigint,
               coalesce(sum(balance) FILTER (WHERE number > 0), 0)::bigint, sum(balance) FILTER (WHERE number = 0)::bigint
        FROM ledger.accounts WHERE scheme_id = @scheme
        """,
        row => new Supply(row.GetInt32(0), new(row.GetInt64(1)), new(row.GetInt64(2)), new(row.GetInt64(3))), new { scheme }))[0];

    public static Task ForEachEnrolled(this NpgsqlConnection connection, int scheme, Action<int, Karma> read) =>
        connection.ForEach(
            "SELECT number, balance FROM ledger.accounts WHERE scheme_id = @scheme AND enrolled",
            row => read(row.GetInt32(0), new Karma(row.GetInt64(1))), new { scheme });
}
