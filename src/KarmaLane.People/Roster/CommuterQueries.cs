namespace KarmaLane.People.Roster;

internal static class CommuterQueries
{
    public static IQueryable<KnownCommuter> WithAccounts(this IQueryable<CommuterRow> rows, LedgerContext context) =>
        from row in rows
        from profile in context.Profiles.Where(each => each.SchemeId == row.SchemeId && each.Account == row.Account)
            .DefaultIfEmpty()
        select new KnownCommuter(
            row,
            context.Accounts.Where(account => account.SchemeId == row.SchemeId && account.Number == row.Account)
                .Select(account => account.Balance).First(),
            context.Learning.Where(learned => learned.SchemeId == row.SchemeId && learned.Account == row.Account)
                .Select(learned => learned.Multiplier).First(),
            profile);

    public static async Task<KnownCommuter?> FindCommuter(this LedgerContext context, int scheme, string id)
    {
        if (Details.FaultInId(id) is not null) return null;
        var rows = context.Commuters.Where(row => row.SchemeId == scheme && row.Id == id);
        return await rows.WithAccounts(context).SingleOrDefaultAsync();
    }
}
