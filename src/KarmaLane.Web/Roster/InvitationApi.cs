using KarmaLane.People.Inviting;

namespace KarmaLane.Web.Roster;

internal static class InvitationApi
{
    public static void MapInvitations(this RouteGroupBuilder scheme) =>
        scheme.MapPost("/invitations", Invite).WithTags("Commuters").Allow(Permission.Operate).WithMetadata(Weight.Batch)
            .WithSummary("Mail a sign-in link to some commuters, or to all who never signed in");

    private static async Task<Answer<InvitationReport>> Invite(
        InvitationRequest? request, Visit visit, Invitations invitations) =>
        await invitations.Send(visit.Scheme, request ?? new(), visit.Author);
}
