using System.Security.Claims;
using KarmaLane.Core.Json;
using KarmaLane.Ledger.Access;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;

namespace KarmaLane.Web.Access;

/// <summary>Tokens from the city's OpenID Connect provider. The subject is the commuter's id, and a claim gives staff their roles.</summary>
internal static class CityTokens
{
    public static void AddCityTokens(this IServiceCollection services, OidcSettings oidc) => services.AddAuthentication().AddJwtBearer(jwt =>
    {
        jwt.Authority = oidc.Authority.OriginalString;
        jwt.Audience = oidc.Audience;
        jwt.RequireHttpsMetadata = !oidc.Authority.IsLoopback;
        jwt.MapInboundClaims = false;
        jwt.TokenValidationParameters.ClockSkew = TimeSpan.FromSeconds(30);
    });

    public static async Task<ClaimsPrincipal?> Validate(HttpContext context) =>
        (await context.AuthenticateAsync(JwtBearerDefaults.AuthenticationScheme)).Principal is { } person && person.HasClaim(claim => claim.Type == "sub")
            ? person
            : null;

    public static Citizen CitizenOf(ClaimsPrincipal person, OidcSettings oidc) => new(
        person.FindFirstValue("sub")!,
        person.FindFirstValue("name"),
        [
            .. person.FindAll(oidc.RolesClaim).SelectMany(claim => claim.Value.Split(' '))
                .Where(grant => Words.TryParse<Role>(grant.Split(':')[0], out var role) && role != Role.Commuter),
        ]);

    /// <summary>The person's staff roles, each written <c>role:scheme</c> or, for all schemes, <c>role</c>; and last, commuter.</summary>
    public static List<Caller> RolesOf(Citizen person, string? scheme)
    {
        var (id, name) = ($"oidc:{person.Subject}", person.Name ?? person.Subject);
        List<Caller> roles = [];
        foreach (var grant in person.Roles.Select(value => value.Split(':', 2)))
        {
            var role = Words.Parse<Role>(grant[0]);
            if (role is not (Role.Admin or Role.Metrics)) roles.Add(new Caller(id, role, grant.ElementAtOrDefault(1) ?? scheme, null, name));
            else if (grant.Length == 1) roles.Add(new Caller(id, role, null, null, name));
        }

        // A route takes the first role that it admits, so the widest lead, whatever order the provider gave.
        return [.. roles.OrderByDescending(each => (each.Role == Role.Admin, each.Role == Role.Operator)), new Caller(id, Role.Commuter, scheme, person.Subject, "commuter")];
    }
}
