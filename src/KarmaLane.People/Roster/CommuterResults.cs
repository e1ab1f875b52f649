using System.Text.Json.Serialization;
using KarmaLane.Audit.Log;
using KarmaLane.Core.Schemes;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Log;
using KarmaLane.Storage;

namespace KarmaLane.People.Roster;

/// <param name="Commuter">Null once the person has been erased.</param>
/// <param name="Auction">Null, as is the bid, for one who only received the dividend.</param>
public sealed record Result(
    string? Commuter, int Account, string? Auction, Karma? Bid, bool Won, Karma Paid, Karma Gained, Karma Balance)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Round { get; init; }

    /// <summary>The reason, if the lane was shut after the cut-off. Its winners were then refunded, and hold no permit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? LaneClosed { get; init; }

    internal static Result Of(SchemeState scheme, LocalDate date, string? round, string? commuter, Line line) => new(
        commuter, line.Account, line.Auction, line.Auction is null ? null : line.Bid,
        line.Won, line.Paid, line.Gained, line.Balance)
    {
        Round = round,
        LaneClosed = scheme.ShuttingOf(date, line.Auction)?.Reason,
    };
}

/// <summary>What a settled round meant for each bidder and recipient.</summary>
public sealed class CommuterResults(Database database)
{
    public async Task<Outcome<Result>> Get(SchemeState scheme, DayRound round, string commuter)
    {
        await using var context = database.Context();
        if (await context.FindCommuter(scheme.Id, commuter) is not { } found) return Commuters.NotFound(commuter);
        return await context.LineIn(scheme.Id, round, found.Row.Account) is { } line
            ? Result.Of(scheme, round.Date, await context.IdOf(scheme.Id, round), commuter, line)
            : Refusals.NoResult(round, scheme.LastSettled);
    }

    public async Task<Outcome<Page<Result>>> List(SchemeState scheme, DayRound round, int limit, int afterAccount)
    {
        await using var context = database.Context();
        if (await context.SettlementPosition(scheme.Id, round) is not { } entry) return Refusals.NotSettled(round);
        var lines = await context.ReadLines(scheme.Id, entry, afterAccount).Take(limit + 1).ToListAsync();
        var accounts = lines.ConvertAll(line => line.Account);
        var ids = await context.Commuters.Where(row => row.SchemeId == scheme.Id && accounts.Contains(row.Account))
            .Select(row => new { row.Account, row.Id }).ToDictionaryAsync(row => row.Account, row => row.Id);
        var name = await context.IdOf(scheme.Id, round);
        var results = lines.ConvertAll(line => Result.Of(scheme, round.Date, name, ids.GetValueOrDefault(line.Account), line));
        return Page.Of(results, limit, result => $"{result.Account}");
    }
}
