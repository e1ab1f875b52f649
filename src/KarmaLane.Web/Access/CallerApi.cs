namespace KarmaLane.Web.Access;

/// <summary>Whom a key or token stands for.</summary>
/// <param name="Scheme">Null for a role that is tied to no one scheme.</param>
/// <param name="Commuter">Null for every role but commuter.</param>
internal sealed record Me(Role Role, string? Scheme, string? Commuter);

internal static class CallerApi
{
    public static void MapCaller(this RouteGroupBuilder api) => api.MapGet("/me", Get).WithTags("Keys").Allow(Permission.AnyRole)
        .WithSummary("Get the caller's role, scheme and commuter; for a JWT, its widest role in the scheme given");

    // The gate has already read the query's scheme, to choose among a token's roles.
    private static Answer<Me> Get(string? scheme, Visit visit)
    {
        if (scheme is not null && Text.FaultInId(scheme) is { } fault) return Refusal.Invalid("scheme", fault);
        return new Me(visit.Caller.Role, visit.Caller.Scheme, visit.Caller.Commuter);
    }
}
