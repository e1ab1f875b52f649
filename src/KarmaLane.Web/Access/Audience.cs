namespace KarmaLane.Web.Access;

/// <summary>Marks a route as one for browsers, and says whose session it reads. A route with none, as in the API, takes no cookie.</summary>
internal sealed class Audience(Cookie? cookie)
{
    public static Audience Anyone { get; } = new(null);

    public static Audience Staff { get; } = new(Cookie.Staff);

    public static Audience Commuter { get; } = new(Cookie.Commuter);

    /// <summary>Takes a staff session too, but is not one of the pages, and refuses as the API does.</summary>
    public static Audience StaffTool { get; } = new(Cookie.Staff);

    public Cookie? Cookie => cookie;

    public static Audience? Of(HttpContext context) => context.GetEndpoint()?.Metadata.GetMetadata<Audience>();

    /// <summary>The roles in which this request's session may act in a scheme.</summary>
    public static List<Caller> Roles(HttpContext context, string? scheme) => context.Features.Get<Session>() switch
    {
        { KeyHolder: { } holder } => [holder],
        { Citizen: { } citizen } when context.RequestServices.GetRequiredService<WebSettings>().Oidc is not null =>
            CityRoles.Of(citizen, scheme),
        _ => [],
    };

    /// <summary>The session's caller, in a role that the route admits if it has one. A commuter's pages are about whoever is signed in.</summary>
    public async Task<Caller?> Identify(HttpContext context, Permission permission, string? scheme)
    {
        if (cookie?.Read(context) is not { } token) return null;
        context.Features.Set(await context.RequestServices.GetRequiredService<Sessions>().Find(token));
        var roles = Roles(context, scheme).FindAll(role => role.Role == Role.Commuter == (this == Commuter));
        return roles.Find(role => permission.Allows(role, scheme, role.Commuter)) ?? roles.FirstOrDefault();
    }
}
