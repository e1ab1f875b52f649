using KarmaLane.Core;
using KarmaLane.Core.Json;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Roster;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;
using Microsoft.EntityFrameworkCore;

namespace KarmaLane.Ledger.Roster;

/// <param name="Strategy">The commuter's own choice, or else the scheme's.</param>
public sealed record Commuter(
    string Id, int Account, string? Name, string? Email, IReadOnlyList<string> Plates, string? Tag, Strategy Strategy, Karma Balance, double Multiplier);

/// <summary>A person on the roster, enrolled or gone, with their account.</summary>
internal sealed record KnownCommuter(CommuterRow Row, long Micro, double? Multiplier)
{
    public bool Enrolled => Row.LeftWith is null;

    public Karma Balance => new(Micro);

    public Commuter View(SchemeState scheme) => new(
        Row.Id, Row.Account, Row.Name, Row.Email, Row.Plates, Row.Tag,
        Row.Strategy is null ? scheme.Rules.Strategy : Words.Parse<Strategy>(Row.Strategy),
        Balance, scheme.Advisor.StateOf(Balance, new Learning(Multiplier, null)).Multiplier);
}

internal static class CommuterQueries
{
    public static IQueryable<KnownCommuter> WithAccounts(this IQueryable<CommuterRow> rows, LedgerContext context) => rows.Select(row => new KnownCommuter(
        row,
        context.Accounts.Where(account => account.SchemeId == row.SchemeId && account.Number == row.Account).Select(account => account.Balance).First(),
        context.Learning.Where(learned => learned.SchemeId == row.SchemeId && learned.Account == row.Account).Select(learned => learned.Multiplier).First()));

    public static async Task<KnownCommuter?> FindCommuter(this LedgerContext context, int scheme, string id) => Details.FaultInId(id) is null
        ? await context.Commuters.Where(row => row.SchemeId == scheme && row.Id == id).WithAccounts(context).SingleOrDefaultAsync()
        : null;
}
