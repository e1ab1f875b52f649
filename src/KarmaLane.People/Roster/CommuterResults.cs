using KarmaLane.Audit.Log;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Log;
using KarmaLane.Storage;

namespace KarmaLane.People.Roster;

/// <param name="Commuter">Null once the person has been erased.</param>
/// <param name="Auction">Null, as is the bid, for one who only received the dividend.</param>
public sealed record Result(
    string? Commuter, int Account, string? Auction, Karma? Bid, bool Won, Karma Paid, Karma Gained, Karma Balance)
{
    internal static Result Of(string? commuter, Line line) =>
        new(commuter, line.Account, line.Auction, line.Auction is null ? null : line.Bid,
            line.Won, line.Paid, line.Gained, line.Balance);
}

/// <summary>What a settled day meant for each bidder and recipient.</summary>
public sealed class CommuterResults(Database database)
{
    public async Task<Outcome<Result>> Get(SchemeState scheme, LocalDate date, string commuter)
    {
        await using var context = database.Context();
        if (await context.FindCommuter(scheme.Id, commuter) is not { } found) return Commuters.NotFound(commuter);
        return await context.LineOn(scheme.Id, date, found.Row.Account) is { } line
            ? Result.Of(commuter, line)
            : Refusals.NoResult(date, scheme.LastSettled);
    }

    public async Task<Outcome<Page<Result>>> List(SchemeState scheme, LocalDate date, int limit, int afterAccount)
    {
        await using var context = database.Context();
        if (await context.SettlementPosition(scheme.Id, date) is not { } entry) return Refusals.NotSettled(date);
        var lines = await context.ReadLines(scheme.Id, entry, afterAccount).Take(limit + 1).ToListAsync();
        var accounts = lines.ConvertAll(line => line.Account);
        var ids = await context.Commuters.Where(row => row.SchemeId == scheme.Id && accounts.Contains(row.Account))
            .Select(row => new { row.Account, row.Id }).ToDictionaryAsync(row => row.Account, row => row.Id);
        return Page.Of(
            lines.ConvertAll(line => Result.Of(ids.GetValueOrDefault(line.Account), line)), limit, result => $"{result.Account}");
    }
}
