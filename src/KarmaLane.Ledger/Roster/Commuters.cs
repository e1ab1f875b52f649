using KarmaLane.Core;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;
using Microsoft.EntityFrameworkCore;

namespace KarmaLane.Ledger.Roster;

/// <summary>Reads the roster.</summary>
public sealed class Commuters(Database database)
{
    public async Task<Outcome<Commuter>> Get(SchemeState scheme, string id)
    {
        await using var context = database.Context();
        return await context.FindCommuter(scheme.Id, id) is { Enrolled: true } found ? found.View(scheme) : Refusals.NoCommuter(id);
    }

    /// <summary>A commuter who is enrolled, or who has left.</summary>
    public async Task<Outcome<Listed>> GetListed(SchemeState scheme, string id)
    {
        await using var context = database.Context();
        return await context.FindCommuter(scheme.Id, id) is { } found ? new Listed(found.View(scheme), found.Enrolled) : Refusals.NoCommuter(id);
    }

    /// <summary>The account of a commuter who is enrolled, or who has left.</summary>
    public async Task<Outcome<int>> AccountOf(SchemeState scheme, string id)
    {
        await using var context = database.Context();
        return await context.FindCommuter(scheme.Id, id) is { } found ? found.Row.Account : Refusals.NoCommuter(id);
    }

    /// <summary>The enrolled commuters, in order of account.</summary>
    public async Task<Page<Commuter>> List(SchemeState scheme, int limit, int afterAccount)
    {
        await using var context = database.Context();
        var found = await context.Commuters.Where(row => row.SchemeId == scheme.Id && row.Account > afterAccount && row.LeftWith == null)
            .OrderBy(row => row.Account).Take(limit + 1).WithAccounts(context).ToListAsync();
        return Page.Of(found.ConvertAll(each => each.View(scheme)), limit, commuter => $"{commuter.Account}");
    }
}
