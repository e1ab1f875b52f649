using KarmaLane.Grains.Schemes;

namespace KarmaLane.Web.Days;

internal static class DayApi
{
    public static void MapDays(this RouteGroupBuilder scheme)
    {
        var days = scheme.MapGroup("/days").WithTags("Days");
        days.MapGet("", List).Allow(Permission.Public).WithMetadata(Weight.History).WithSummary("List the settled days in order, then the open one");
        days.MapGet("/{date}", Get).Allow(Permission.Public).WithSummary("Get a service day");
        days.MapPost("/{date}/close", Close).Allow(Permission.Operate).WithSummary("Settle the open day; repeating it gives the same answer");
        days.MapGet("/{date}/results", ListResults).Allow(Permission.Account).WithMetadata(Weight.Batch).WithSummary("List each bidder and recipient");
        days.MapGet("/{date}/results/{commuter}", GetResult).Allow(Permission.Account).WithSummary("Get one commuter's result");
    }

    private static Task<Page<Day>> List(int? limit, string? after, Visit visit, DayHistory days) =>
        days.List(visit.Scheme, Paging.Limit(limit), Paging.AfterDate(after));

    private static async Task<Answer<Day>> Get(RouteDate date, Visit visit, DayHistory days) => await days.Get(visit.Scheme, date);

    private static async Task<Answer<Day>> Close(RouteDate date, Visit visit, SchemeClient schemeClient) => await schemeClient.Close(visit.Scheme, date, visit.Author);

    private static async Task<Answer<Page<Result>>> ListResults(RouteDate date, int? limit, string? after, Visit visit, CommuterResults results) =>
        await results.List(visit.Scheme, date, Paging.Limit(limit), Paging.After<int>(after) ?? 0);

    private static async Task<Answer<Result>> GetResult(RouteDate date, string commuter, Visit visit, CommuterResults results) =>
        await results.Get(visit.Scheme, date, commuter);
}
