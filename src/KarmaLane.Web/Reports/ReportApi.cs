namespace KarmaLane.Web.Reports;

internal static class ReportApi
{
    public static void MapReports(this RouteGroupBuilder scheme)
    {
        var reports = scheme.MapGroup("").WithTags("Reports");
        reports.MapGet("/reports/days.csv", (Visit visit, DayHistory days) => days.Report(visit.Scheme)).WithName("getDaysCsv")
            .Allow(Permission.Public).GivesCsv(Weight.History).WithSummary("Download each settled day's prices and totals");
        reports.MapGet("/reports/roster.csv", (Visit visit, Commuters commuters) => commuters.Report(visit.Scheme))
            .WithName("getRosterCsv")
            .Allow(Permission.Operate).GivesCsv(Weight.File).WithSummary("Download the roster, with balances");
        reports.MapGet("/commuters/{commuter}/statement", Statement)
            .Allow(Permission.Account).WithSummary("List what has happened to a commuter's account, newest first");
        reports.MapGet("/commuters/{commuter}/statement.csv", StatementFile)
            .Allow(Permission.Account).GivesCsv(Weight.History).WithSummary("Download a commuter's whole statement, oldest first");
    }

    private static RouteHandlerBuilder GivesCsv(this RouteHandlerBuilder route, Weight weight) => route.Produces<string>(contentType: "text/csv").WithMetadata(weight);

    private static async Task<Page<Movement>> Statement(string commuter, int? limit, string? after, Visit visit, Commuters commuters, Statements statements) =>
        await statements.Of(visit.Scheme, await commuters.AccountOf(visit.Scheme, commuter), Paging.Limit(limit), Paging.After<long>(after));

    public static async Task<Download> StatementFile(Visit visit, Commuters commuters, Statements statements) =>
        statements.Report(visit.Scheme, await commuters.AccountOf(visit.Scheme, visit.Commuter));
}
