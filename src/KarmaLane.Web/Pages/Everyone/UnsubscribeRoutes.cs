using KarmaLane.People.Mail;

namespace KarmaLane.Web.Pages.Everyone;

/// <summary>
/// RFC 8058: a mail program posts to the link with no cookie or form token, and gets no redirect. Fetching the link changes
/// nothing, since spam filters do that.
/// </summary>
internal static class UnsubscribeRoutes
{
    public static void MapUnsubscribing(this RouteGroupBuilder pages)
    {
        var routes = pages.MapGroup("/schemes/{scheme}/unsubscribe").Allow(Permission.Public).WithMetadata(Audience.Anyone);
        routes.MapPage<UnsubscribePage>("");
        routes.MapPost("", Stop);
    }

    private static async Task<IResult> Stop(string? token, Visit visit, Unsubscribing unsubscribing) =>
        View.Of<UnsubscribePage>(await unsubscribing.Stop(visit.Scheme, token) ? null : StatusCodes.Status404NotFound);
}
