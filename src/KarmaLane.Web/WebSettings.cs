namespace KarmaLane.Web;

/// <summary>The city's OpenID Connect provider.</summary>
/// <param name="Audience">Tokens must be issued for this audience.</param>
/// <param name="RolesClaim">The claim whose values, such as <c>operator:i94</c>, give staff their roles.</param>
public sealed record OidcSettings(Uri Authority, string Audience, string RolesClaim)
{
    public const string DefaultRolesClaim = "karmalane_roles";
    public const string DefaultSubjectClaim = "sub";

    /// <summary>The claim that holds the commuter's id, as the roster has it.</summary>
    public string SubjectClaim { get; init; } = DefaultSubjectClaim;

    /// <summary>With a client id, people can also sign in to the pages through the provider.</summary>
    public string? ClientId { get; init; }

    public string? ClientSecret { get; init; }
}

public sealed record WebSettings
{
    public const int DefaultRateLimit = 1_000;

    /// <summary>Requests a second for each staff or app key on each node, or null for no limits.</summary>
    public int? RateLimit { get; init; } = DefaultRateLimit;

    public IReadOnlyList<string> CorsOrigins { get; init; } = [];

    public bool AllowsPrivateWebhooks { get; init; }

    public OidcSettings? Oidc { get; init; }
}
