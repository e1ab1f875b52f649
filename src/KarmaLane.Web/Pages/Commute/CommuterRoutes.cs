using KarmaLane.Ledger.Auditing;
using KarmaLane.Web.Auditing;
using KarmaLane.Web.Days;
using KarmaLane.Web.Reports;

namespace KarmaLane.Web.Pages.Commute;

internal static class CommuterRoutes
{
    public static void MapCommuterPages(this RouteGroupBuilder pages)
    {
        var me = pages.MapGroup("/schemes/{scheme}/me").Allow(Permission.Commute).WithMetadata(Audience.Commuter);
        me.MapBidPage();
        me.MapPlanPage();
        me.MapDatedTrips();
        me.MapMessagesPage();
        me.MapLanguageChoice();
        me.MapPage<StatementPage>("/statement");
        me.MapPage<SavedPassPage>("/pass").WithMetadata(new SessionCookie.Unattended());
        me.MapAccountFiles();
        me.MapDevicesPage();
    }

    /// <summary>The statement and receipts of the commuter in the route, or else of the one who is signed in.</summary>
    public static void MapAccountFiles(this RouteGroupBuilder account)
    {
        account.MapGet("/statement.csv", ReportApi.StatementFile).WithMetadata(Weight.History);
        account.MapGet(
            "/receipts/{date}",
            ([AsParameters] RouteRound round, Visit visit, Commuters roster, TransparencyLog log) =>
                AuditApi.GetReceipt(round, visit.Commuter, visit, roster, log));
    }
}
