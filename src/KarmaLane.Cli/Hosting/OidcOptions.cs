using KarmaLane.Web;

namespace KarmaLane.Cli.Hosting;

/// <summary>The city's OpenID Connect provider.</summary>
internal static class OidcOptions
{
    private static readonly Setting Authority = new(
        "--oidc-authority", "URL", "The issuer address of the city's OpenID Connect provider.");

    private static readonly Setting Audience = new(
        "--oidc-audience", "NAME", "The audience that its tokens must carry, karmalane by default.");

    private static readonly Setting RolesClaim = new(
        "--oidc-roles-claim",
        "NAME",
        $"The claim that gives staff roles, {OidcSettings.DefaultRolesClaim} by default. It may be a path: realm_access.roles.");

    private static readonly Setting SubjectClaim = new(
        "--oidc-subject-claim", "NAME", $"The claim that holds the roster's id, {OidcSettings.DefaultSubjectClaim} by default.");

    private static readonly Setting ClientId = new(
        "--oidc-client-id", "ID", "The client as which the pages sign people in through that provider.");

    private static readonly Setting ClientSecret = new(
        "--oidc-client-secret", "SECRET", "That client's secret, if it has one. Prefer the variable.");

    public static IEnumerable<Option> All => [Authority, Audience, RolesClaim, SubjectClaim, ClientId, ClientSecret];

    public static OidcSettings? Read(ParseResult parsed)
    {
        if (Authority.Read(parsed) is not { } text)
        {
            return ClientId.Read(parsed) is null ? null : throw new UsageException("--oidc-client-id needs --oidc-authority.");
        }

        if (!Uri.TryCreate(text, UriKind.Absolute, out var url) || !IsSafe(url)) throw Authority.Wrong("an https address");
        return new(url, Audience.Read(parsed) ?? "karmalane", RolesClaim.Read(parsed) ?? OidcSettings.DefaultRolesClaim)
        {
            SubjectClaim = SubjectClaim.Read(parsed) ?? OidcSettings.DefaultSubjectClaim,
            ClientId = ClientId.Read(parsed),
            ClientSecret = ClientSecret.Read(parsed),
        };
    }

    private static bool IsSafe(Uri url) => url is { Scheme: "https" } or { Scheme: "http", IsLoopback: true };
}
