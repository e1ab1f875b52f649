using KarmaLane.Ledger.Auditing;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Web.Access;
using KarmaLane.Web.Auditing;
using KarmaLane.Web.Http;
using KarmaLane.Web.Pages.SignIn;

namespace KarmaLane.Web.Pages.Everyone;

internal static class PublicRoutes
{
    public static void MapPublicPages(this RouteGroupBuilder pages)
    {
        var open = pages.MapGroup("").Allow(Permission.Public).WithMetadata(Audience.Anyone);
        open.MapGet("/", Home);
        open.MapPage<SchemePage>("/schemes/{scheme}");

        var auditors = pages.MapGroup("/schemes/{scheme}/audit").Allow(Permission.Audit).WithMetadata(Audience.Staff);
        auditors.MapPage<AuditPage>("");
        auditors.MapGet("/export", (Visit visit, TransparencyLog log) => log.Export(visit.Scheme)).WithMetadata(Weight.File);
        auditors.MapGet("/journal", (Visit visit, TransparencyLog log) => log.Journal(visit.Scheme)).WithMetadata(Weight.File);
    }

    public static async Task<List<SchemeState>> ByName(this SchemeCache schemes) =>
        [.. (await schemes.All()).OrderBy(scheme => scheme.NextRules.Name, StringComparer.OrdinalIgnoreCase)];

    private static async Task<IResult> Home(HttpContext context, SchemeCache schemes) => await schemes.ByName() switch
    {
        [var only] => View.Next(only.Public()),
        var all => View.Of<HomePage>().With(context, all),
    };
}
