namespace KarmaLane.Web.Pages.Everyone;

internal static class PublicRoutes
{
    public static void MapPublicPages(this RouteGroupBuilder pages)
    {
        var open = pages.MapGroup("").Allow(Permission.Public).WithMetadata(Audience.Anyone);
        open.MapGet("/", Home);
        open.MapPage<SchemePage>("/schemes/{scheme}");
    }

    public static async Task<List<SchemeState>> ByName(this SchemeCache schemes) =>
        [.. (await schemes.All()).OrderBy(scheme => scheme.NextRules.Name, StringComparer.OrdinalIgnoreCase)];

    private static async Task<IResult> Home(SchemeCache schemes)
    {
        var all = await schemes.ByName();
        return all.FindAll(scheme => !scheme.Archived) is [var only] ? View.Next(only.Public()) : View.Of<HomePage>().With(all);
    }
}
