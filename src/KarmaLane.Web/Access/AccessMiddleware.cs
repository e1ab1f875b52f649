using KarmaLane.Ledger.Freshness;

namespace KarmaLane.Web.Access;

/// <summary>Every request passes here: who is it, may they, and are they within their rate.</summary>
internal sealed class AccessMiddleware(
    RequestDelegate next, RevisionReader revisionReader, KeyValidator keys, SchemeCache schemes, RateLimits limits,
    CityAccounts cityAccounts, WebSettings settings)
{
    private const string Bearer = "Bearer ";

    private static readonly Refusal Unauthenticated =
        new(RefusalCode.Unauthenticated, "Send a key that is valid and not revoked, in the header Authorization: Bearer KEY.");

    private static readonly Refusal RateLimited = new(RefusalCode.RateLimited, "Too many requests. Wait for as many seconds as Retry-After says.");

    public Task InvokeAsync(HttpContext context)
    {
        // Anything else is routing's own answer: no such route, or not with that method.
        if (context.GetEndpoint() is not RouteEndpoint route) return next(context);
        var permission = route.Metadata.GetMetadata<Permission>();
        if (permission is null) return Problem.Of(new Refusal(RefusalCode.Forbidden, "This route is closed.")).ExecuteAsync(context);
        return permission == Permission.Always ? next(context) : Admit(context, permission);
    }

    private async Task Admit(HttpContext context, Permission permission)
    {
        var slug = context.GetRouteValue("scheme") as string;
        var revisions = await revisionReader.Read();
        var (caller, refusal) = await Identify(context, permission, slug, revisions);
        if (!limits.Admit(caller, context.Connection.RemoteIpAddress)) refusal = RateLimited;
        if (refusal is not null)
        {
            await Problem.Of(refusal).ExecuteAsync(context);
            return;
        }

        var scheme = slug is not null && revisions.Schemes.TryGetValue(slug, out var revision) ? await schemes.Get(revision) : null;
        context.Features.Set(new Visit(caller, slug, scheme, context.GetRouteValue("commuter") as string));
        await next(context);
    }

    private async ValueTask<(Caller?, Refusal?)> Identify(HttpContext context, Permission permission, string? slug, Revisions revisions)
    {
        var commuter = context.GetRouteValue("commuter") as string;
        var header = context.Request.Headers.Authorization.ToString();
        Caller? caller = null;
        if (header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            var token = header[Bearer.Length..].Trim();
            if (settings.Oidc is not null && await CityTokens.Validate(context, token) is { } person)
            {
                // One person may be both staff and a commuter, and acts in whichever role the route admits.
                // The routes for keys name no scheme, so there the query says which grant is meant.
                slug ??= context.Request.Query["scheme"];
                var roles = CityRoles.Of(person, slug);
                caller = roles.Find(role => permission.Allows(role, slug, commuter));

                // The database is asked for a linked account only where neither a staff role nor the subject has settled it.
                if (caller is null or { Role: Role.Commuter } && commuter != person.Subject && !permission.IsOpen)
                {
                    var linked = roles[^1] with { Commuter = await cityAccounts.CommuterOf(slug, person.Subject) };
                    if (linked.Commuter is not null && permission.Allows(linked, slug, commuter)) caller = linked;
                }

                caller ??= roles[0];
            }

            caller ??= await keys.Find(token, revisions);
        }
        else if (Audience.Of(context) is { } audience)
        {
            caller = await audience.Identify(context, permission, slug);
            commuter ??= caller?.Commuter;
        }

        if (permission.IsOpen || (caller is not null && permission.Allows(caller, slug, commuter))) return (caller, null);
        return (caller, caller is null
            ? Unauthenticated
            : new Refusal(RefusalCode.Forbidden, $"This is for the roles {permission}, each within its own scheme, and a commuter only for themselves."));
    }
}
