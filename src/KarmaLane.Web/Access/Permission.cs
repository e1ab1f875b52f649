namespace KarmaLane.Web.Access;

/// <summary>Who may use a route. A route that declares none is closed to all.</summary>
internal sealed class Permission
{
    private readonly Role[] _roles;

    private Permission(params Role[] roles) => _roles = roles;

    /// <summary>Open to all, and needs nothing from the database.</summary>
    public static Permission Always { get; } = new();

    public static Permission Public { get; } = new();

    /// <summary>Bids, plans and advice, which no operator's or admin's key opens.</summary>
    public static Permission Bid { get; } = new(Role.Commuter, Role.App);

    /// <summary>A commuter's own pages.</summary>
    public static Permission Commute { get; } = new(Role.Commuter);

    /// <summary>One commuter's account and settled results. With no commuter in the route, no commuter is let in.</summary>
    public static Permission Account { get; } = new(Role.Commuter, Role.App, Role.Operator, Role.Admin);

    public static Permission Operate { get; } = new(Role.Operator, Role.Admin);

    public static Permission Roadside { get; } = new(Role.Roadside, Role.Operator, Role.Admin);

    public static Permission Audit { get; } = new(Role.Auditor, Role.Operator, Role.Admin);

    public static Permission Monitor { get; } = new(Role.Metrics, Role.Admin);

    public static Permission Administer { get; } = new(Role.Admin);

    /// <summary>Anyone with a valid key or token, for a route that is about the caller alone.</summary>
    public static Permission AnyRole { get; } = new(Enum.GetValues<Role>());

    public bool IsOpen => _roles.Length == 0;

    /// <param name="scheme">The scheme that the route is about, if any.</param>
    /// <param name="commuter">The commuter that the route is about, if any.</param>
    public bool Allows(Caller caller, string? scheme, string? commuter) => IsOpen || (_roles.Contains(caller.Role) && caller.Role switch
    {
        Role.Admin or Role.Metrics => true,
        _ when this == AnyRole => scheme is null || caller.Scheme == scheme,
        Role.Commuter => caller.Scheme == scheme && commuter is not null && caller.Commuter == commuter,
        _ => caller.Scheme is not null && (scheme is null || caller.Scheme == scheme),
    });

    public override string ToString() => IsOpen ? "anyone" : string.Join(", ", _roles.Select(role => role.ToWord()));
}

internal static class PermissionRoutes
{
    public static TBuilder Allow<TBuilder>(this TBuilder routes, Permission permission)
        where TBuilder : IEndpointConventionBuilder => routes.WithMetadata(permission);
}
