namespace KarmaLane.Web.Access;

/// <summary>What the gate has established about a request: who makes it, and the scheme as it is now.</summary>
internal sealed class Visit(Caller? caller, string? slug, SchemeState? scheme, string? commuter)
{
    public Caller Caller => caller ?? throw new InvalidOperationException("A public route has no caller.");

    public bool HasCaller => caller is not null;

    public bool SchemeExists => scheme is not null;

    public SchemeState Scheme => scheme ?? throw new RefusedException(Refusal.NotFound($"There is no scheme {Text.Quote(slug)}."));

    /// <summary>The commuter in the route, or else the one who is signed in.</summary>
    public string Commuter => commuter ?? Caller.Commuter!;

    /// <summary>The name under which this request's changes are recorded.</summary>
    public string Author => Caller.Name;

    public Task<int> AccountIn(Commuters roster) => roster.EnrolledAccountOf(Scheme, Commuter);

    /// <summary>For a public route that shows more to some roles.</summary>
    public bool Has(Permission permission) => caller is not null && permission.Allows(caller, slug, commuter: null);

    public static ValueTask<Visit?> BindAsync(HttpContext context) => new(context.Features.Get<Visit>());
}
