using KarmaLane.People.Newcomers;

namespace KarmaLane.Web.Pages.Staff.Roster;

internal static class JoinRequestRoutes
{
    public static void MapJoinRequestPages(this RouteGroupBuilder console)
    {
        console.MapPage<JoinRequestsPage>("/join-requests");
        console.MapForm("/join-requests/{id:guid}/approve", Approve);
        console.MapForm("/join-requests/{id:guid}/decline", Decline);
    }

    private static async Task<IResult> Approve(Guid id, Form form, Visit visit, JoinRequests requests)
    {
        var approved = await requests.Approve(visit.Scheme, id, form["withoutPlates"] is not null, visit.Author);
        return Answer(form, visit, approved.Refusal, "The request is approved, and the person is enrolled.");
    }

    private static async Task<IResult> Decline(Guid id, Form form, Visit visit, JoinRequests requests) =>
        Answer(form, visit, await requests.Decline(visit.Scheme, id, visit.Author), "The request is declined.");

    private static IResult Answer(Form form, Visit visit, Refusal? refusal, string news) =>
        form.Passes(refusal) ? View.Next(visit.Scheme.Console("/join-requests"), news) : View.Of<JoinRequestsPage>();
}
