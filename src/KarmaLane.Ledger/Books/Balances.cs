namespace KarmaLane.Ledger.Books;

public sealed class Balances(Database database)
{
    /// <summary>
    /// From the pool's and the issuer's accounts, in constant time. The guards keep the rest equal to their difference.
    /// </summary>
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
