using KarmaLane.Core;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;
using Microsoft.EntityFrameworkCore;
using Npgsql;

namespace KarmaLane.Ledger.Books;

public sealed class Balances(Database database)
{
    /// <summary>From the pool's and the issuer's accounts, in constant time. The guards keep the rest equal to their difference.</summary>
    public async Task<Supply> Supply(SchemeState scheme)
    {
        await using var context = database.Context();
        return await context.SupplyOf(scheme.Id, scheme.Rules.Endowment);
    }

    /// <summary>The supply found by adding up every account, to check the guards' work.</summary>
    public async Task<Supply> Count(int scheme)
    {
        await using var connection = await database.Work.OpenConnectionAsync();
        return await connection.CountSupply(scheme);
    }
}

internal static class BalanceQueries
{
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
        FROM ledger.accounts WHERE scheme_id = $1
        """,
        reader => new Supply(reader.GetInt32(0), new(reader.GetInt64(1)), new(reader.GetInt64(2)), new(reader.GetInt64(3))), scheme))[0];

    public static Task ForEachEnrolled(this NpgsqlConnection connection, int scheme, Action<int, Karma> read) => connection.ForEach(
        "SELECT number, balance FROM ledger.accounts WHERE scheme_id = $1 AND enrolled",
        reader => read(reader.GetInt32(0), new Karma(reader.GetInt64(1))), scheme);
}
