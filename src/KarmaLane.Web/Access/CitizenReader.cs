using System.Buffers.Text;
using System.Text.Json;
using Microsoft.IdentityModel.JsonWebTokens;

namespace KarmaLane.Web.Access;

/// <summary>Reads a person from the claims of a token that has been validated.</summary>
internal sealed class CitizenReader(OidcSettings oidc, ProviderLog log)
{
    /// <returns>Null if the token names nobody.</returns>
    public Citizen? Read(JsonWebToken token)
    {
        var claims = JsonElement.Parse(Base64Url.DecodeFromChars(token.EncodedPayload));
        if (Values(Find(claims, oidc.SubjectClaim)) is not [var subject] || !Citizen.IsCleanLine(subject))
        {
            log.NoSubject(oidc.SubjectClaim, claims.EnumerateObject().Select(claim => claim.Name));
            return null;
        }

        var roles = CityRoles.Read(oidc.RolesClaim, Values(Find(claims, oidc.RolesClaim)));
        if (roles.Count == 0 && PathsWithRoles(claims).FirstOrDefault() is { } path) log.RolesElsewhere(oidc.RolesClaim, path);
        return new Citizen(subject, Values(Find(claims, "name")).Find(Citizen.IsCleanLine), roles);
    }

    /// <summary>A name may itself hold dots, so at each level the longest name that leads somewhere wins.</summary>
    private static JsonElement? Find(JsonElement parent, string path)
    {
        if (parent.ValueKind != JsonValueKind.Object) return null;
        if (parent.TryGetProperty(path, out var whole)) return whole;
        for (var dot = path.LastIndexOf('.'); dot > 0; dot = path.LastIndexOf('.', dot - 1))
        {
            if (parent.TryGetProperty(path[..dot], out var child) && Find(child, path[(dot + 1)..]) is { } found) return found;
        }

        return null;
    }

    private static List<string> Values(JsonElement? claim) => claim switch
    {
        { ValueKind: JsonValueKind.String or JsonValueKind.Number } one => [one.ToString()],
        { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray().SelectMany(item => Values(item))],
        _ => [],
    };

    private static IEnumerable<string> PathsWithRoles(JsonElement parent) =>
        parent.EnumerateObject().SelectMany(claim => claim.Value.ValueKind switch
        {
            JsonValueKind.Object => PathsWithRoles(claim.Value).Select(path => $"{claim.Name}.{path}"),
            JsonValueKind.Array when CityRoles.Read(claim.Name, Values(claim.Value)).Count > 0 => [claim.Name],
            _ => [],
        });
}
