using KarmaLane.Web.Pages.Everyone;
using KarmaLane.Web.Pages.Staff.Access;
using KarmaLane.Web.Pages.Staff.Days;
using KarmaLane.Web.Pages.Staff.Ending;
using KarmaLane.Web.Pages.Staff.Inviting;
using KarmaLane.Web.Pages.Staff.Roster;
using KarmaLane.Web.Pages.Staff.Schedule;
using KarmaLane.Web.Pages.Staff.Settings;
using KarmaLane.Web.Pages.Staff.Setup;
using KarmaLane.Web.Pages.Staff.Webhooks;

namespace KarmaLane.Web.Pages.Staff;

/// <summary>A scheme, and the page at which this member of staff starts in it.</summary>
internal sealed record SchemeLink(SchemeState Scheme, string Address);

internal static class ConsoleRoutes
{
    public static void MapConsole(this RouteGroupBuilder pages)
    {
        var staff = pages.MapGroup("").WithMetadata(Audience.Staff);

        // Open, because which schemes it lists depends on the session's roles in each.
        staff.MapGet("/console", Home).Allow(Permission.Public);

        var admin = staff.MapGroup("/console").Allow(Permission.Administer);
        admin.MapSchemeCreation();
        admin.MapKeyPages();

        var scheme = staff.MapGroup("/schemes/{scheme}/console").Allow(Permission.Operate);
        scheme.MapDayPages();
        scheme.MapRefundPages();
        scheme.MapRosterPages();
        scheme.MapInvitePages();
        scheme.MapHolidayPages();
        scheme.MapClosurePages();
        scheme.MapSetupPages();
        scheme.MapSettingsPage();
        scheme.MapEndPages();
        scheme.MapWebhookPages();
        scheme.MapPage<ActivityPage>("/activity");
    }

    private static async Task<IResult> Home(HttpContext context, Visit visit, SchemeCache schemes)
    {
        if (!visit.HasCaller) return View.Next("/sign-in?next=/console");
        List<SchemeLink> links =
        [
            .. from scheme in await schemes.ByName()
               where May(Permission.Audit, scheme)
               select new SchemeLink(scheme, May(Permission.Operate, scheme) ? scheme.Console() : scheme.Public("/audit")),
        ];
        return links is [var only] && !Audience.Roles(context, null).Exists(role => role.Role == Role.Admin)
            ? View.Next(only.Address)
            : View.Of<SchemesPage>().With(links);

        bool May(Permission permission, SchemeState scheme) => Audience.Roles(context, scheme.Slug).Exists(role => permission.Allows(role, scheme.Slug, null));
    }
}
