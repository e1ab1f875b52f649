using KarmaLane.People.Newcomers;

namespace KarmaLane.Web.Roster;

internal static class JoinRequestApi
{
    public static void MapJoinRequests(this RouteGroupBuilder scheme)
    {
        var requests = scheme.MapGroup("/join-requests").WithTags("Commuters").Allow(Permission.Operate);
        requests.MapGet("", List).WithMetadata(Weight.Batch).WithSummary("List the requests to join that wait, oldest first");
        requests.MapPost("/{id}/approve", Approve).WithSummary("Approve a request to join, which enrols the person");
        requests.MapPost("/{id}/decline", Decline).WithSummary("Decline a request to join, and forget it");
    }

    private static Task<Page<JoinRequest>> List(int? limit, string? after, Visit visit, JoinRequests requests) =>
        requests.List(visit.Scheme, Paging.Limit(limit), Paging.After<Guid>(after));

    private static async Task<Answer<Commuter>> Approve(string id, bool? withoutPlates, Visit visit, JoinRequests requests)
    {
        if (!Guid.TryParse(id, out var request)) return JoinRequests.NotFound;
        return await requests.Approve(visit.Scheme, request, withoutPlates == true, visit.Author);
    }

    private static async Task<Done> Decline(string id, Visit visit, JoinRequests requests) =>
        Guid.TryParse(id, out var request) ? await requests.Decline(visit.Scheme, request, visit.Author) : JoinRequests.NotFound;
}
