namespace KarmaLane.Web.Access;

/// <summary>Marks a route as one for browsers, and says whose session it reads. A route with none, as in the API, takes no cookie.</summary>
internal sealed class Audience(SessionCookie? cookie)
{
    public static Audience Anyone { get; } = new(null);

    public static Audience Staff { get; } = new(SessionCookie.Staff);

    public static Audience Commuter { get; } = new(SessionCookie.Commuter);

    /// <summary>Someone who asks to join, and may be signed in to their city account.</summary>
    public static Audience Newcomer { get; } = new(SessionCookie.Commuter);

    /// <summary>Takes a staff session too, but is not one of the pages, and refuses as the API does.</summary>
    public static Audience StaffTool { get; } = new(SessionCookie.Staff);

    public SessionCookie? Cookie => cookie;

    public static Audience? Of(HttpContext context) => context.GetEndpoint()?.Metadata.GetMetadata<Audience>();

    /// <summary>The roles in which this request's session may act in a scheme.</summary>
    public static List<Caller> Roles(HttpContext context, string? scheme) => context.Features.Get<HeldSession>() switch
    {
        { Session.KeyHolder: { } holder } => [holder],
        { Session.Citizen: { } citizen } held when context.RequestServices.GetRequiredService<WebSettings>().Oidc is not null =>
            CityRoles.Of(citizen, scheme, held.Commuter),
        _ => [],
    };

    /// <summary>The session's caller, in a role that the route admits if it has one. A commuter's pages are about whoever is signed in.</summary>
    public async Task<Caller?> Identify(HttpContext context, Permission permission, string? scheme)
    {
        if (cookie is null) return null;
        await cookie.Open(context, scheme);
        var roles = Roles(context, scheme).FindAll(role => role.Role == Role.Commuter == (cookie == SessionCookie.Commuter));
        return roles.Find(role => permission.Allows(role, scheme, role.Commuter)) ?? roles.FirstOrDefault();
    }
}
