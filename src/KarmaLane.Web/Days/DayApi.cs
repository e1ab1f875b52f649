using KarmaLane.Grains.Schemes;

namespace KarmaLane.Web.Days;

internal static class DayApi
{
    public static void MapDays(this RouteGroupBuilder scheme)
    {
        var days = scheme.MapGroup("/days").WithTags("Days");
        days.MapGet("", List).Allow(Permission.Public).WithMetadata(Weight.History)
            .WithSummary("List the settled days in order, then the open one; with rounds, an item for each");
        days.MapGet("/{date}", Get).Allow(Permission.Public).WithSummary("Get a service day, or one of its rounds");
        days.MapPost("/{date}/close", Close).Allow(Permission.Operate)
            .WithSummary("Settle the open day or round; repeating it gives the same answer");
        days.MapGet("/{date}/results", ListResults).Allow(Permission.Account).WithMetadata(Weight.Batch)
            .WithSummary("List each bidder and recipient");
        days.MapGet("/{date}/results/{commuter}", GetResult).Allow(Permission.Account).WithSummary("Get one commuter's result");
    }

    private static Task<Page<Day>> List(int? limit, string? after, Visit visit, DayHistory days) =>
        days.List(visit.Scheme, Paging.Limit(limit), Paging.AfterRound(after));

    private static async Task<Answer<Day>> Get([AsParameters] RouteRound round, Visit visit, DayHistory days) =>
        await days.Get(visit.Scheme, await round.Find());

    private static async Task<Answer<Day>> Close([AsParameters] RouteRound round, Visit visit, SchemeClient schemes) =>
        await schemes.Close(visit.Scheme, await round.Find(), visit.Author);

    private static async Task<Answer<Page<Result>>> ListResults(
        [AsParameters] RouteRound round, int? limit, string? after, Visit visit, CommuterResults results) =>
        await results.List(visit.Scheme, await round.Find(), Paging.Limit(limit), Paging.After<int>(after) ?? 0);

    private static async Task<Answer<Result>> GetResult(
        [AsParameters] RouteRound round, string commuter, Visit visit, CommuterResults results) =>
        await results.Get(visit.Scheme, await round.Find(), commuter);
}
