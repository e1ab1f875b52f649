using KarmaLane.Web.Auditing;

namespace KarmaLane.Web.Pages.Staff;

internal static class AuditRoutes
{
    public static void MapAuditPage(this RouteGroupBuilder pages)
    {
        var auditors = pages.MapGroup("/schemes/{scheme}/audit").Allow(Permission.Audit).WithMetadata(Audience.Staff);
        auditors.MapPage<AuditPage>("");
        auditors.MapGet("/export", AuditApi.Export).WithMetadata(Weight.File);
        auditors.MapGet("/journal", AuditApi.Journal).WithMetadata(Weight.File);
    }
}
