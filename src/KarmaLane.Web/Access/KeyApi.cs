namespace KarmaLane.Web.Access;

internal static class KeyApi
{
    public static void MapKeys(this RouteGroupBuilder api)
    {
        var keys = api.MapGroup("/keys").WithTags("Keys").Allow(Permission.Operate);
        keys.MapPost("", Create).WithSummary("Create a key, whose token is shown only this once");
        keys.MapGet("", List).WithSummary("List the staff's keys, or one commuter's");
        keys.MapDelete("/{id}", Revoke).WithSummary("Revoke a key, on every node at once");
    }

    private static async Task<Answer<NewKey>> Create(KeyRequest request, Visit visit, Keys keys) => await keys.Create(request, visit.Caller);

    private static async Task<Answer<Page<Key>>> List(string? scheme, string? commuter, int? limit, string? after, Visit visit, Keys keys)
    {
        if (Text.FaultInLine(scheme) is { } schemeFault) return Refusal.Invalid("scheme", schemeFault);
        if (Text.FaultInLine(commuter) is { } commuterFault) return Refusal.Invalid("commuter", commuterFault);
        return await keys.List(visit.Caller, scheme, commuter, Paging.Limit(limit), Paging.After<Guid>(after));
    }

    private static async Task<Done> Revoke(string id, Visit visit, Keys keys) =>
        Guid.TryParse(id, out var key) ? await keys.Revoke(key, visit.Caller) : Refusal.NotFound($"There is no key {Text.Quote(id)}.");
}
