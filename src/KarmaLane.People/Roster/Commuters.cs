using KarmaLane.Storage;

namespace KarmaLane.People.Roster;

/// <summary>Reads the roster.</summary>
public sealed class Commuters(Database database)
{
    public static Refusal NotFound(string id) => Refusal.NotFound($"No commuter {Text.Quote(id)} is enrolled.");

    public async Task<Outcome<Commuter>> Get(SchemeState scheme, string id)
    {
        await using var context = database.Context();
        return await context.FindCommuter(scheme.Id, id) is { Enrolled: true } found ? found.View(scheme) : NotFound(id);
    }

    /// <summary>A commuter who is enrolled, or who has left.</summary>
    public async Task<Outcome<Listed>> GetListed(SchemeState scheme, string id)
    {
        await using var context = database.Context();
        return await context.FindCommuter(scheme.Id, id) is { } found
            ? new Listed(found.View(scheme), found.Enrolled)
            : NotFound(id);
    }

    /// <summary>The number by which the ledger knows a commuter who is enrolled, or who has left.</summary>
    public async Task<int> AccountOf(SchemeState scheme, string id) => (await GetListed(scheme, id)).Value.Commuter.Account;

    public async Task<int> EnrolledAccountOf(SchemeState scheme, string id) => (await Get(scheme, id)).Value.Account;

    /// <summary>The enrolled commuters, in order of account.</summary>
    public async Task<Page<Commuter>> List(SchemeState scheme, int limit, int afterAccount)
    {
        await using var context = database.Context();
        var found = await context.Commuters
            .Where(row => row.SchemeId == scheme.Id && row.Account > afterAccount && row.LeftWith == null)
            .OrderBy(row => row.Account).Take(limit + 1).WithAccounts(context).ToListAsync();
        return Page.Of(found.ConvertAll(each => each.View(scheme)), limit, commuter => $"{commuter.Account}");
    }
}
