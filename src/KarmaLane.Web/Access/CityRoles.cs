namespace KarmaLane.Web.Access;

/// <summary>The roles that the provider grants, each written <c>role:scheme</c> or, for all schemes, <c>role</c>.</summary>
internal static class CityRoles
{
    /// <summary>The grants of staff roles among a claim's values.</summary>
    public static List<string> Read(string claim, IEnumerable<string> values) =>
        [.. values.SelectMany(value => Split(claim, value)).Where(grant => RoleIn(grant) is not (null or Role.Commuter))];

    /// <summary>The person's staff roles and, last, commuter.</summary>
    /// <param name="commuter">Their id in the scheme, where that is not their subject.</param>
    public static List<Caller> Of(Citizen person, string? scheme, string? commuter = null)
    {
        var id = $"oidc:{person.Subject}";
        List<Caller> roles = [];
        foreach (var grant in person.Roles)
        {
            if (RoleIn(grant) is not { } role) continue;
            var named = SchemeIn(grant);
            if (role is not (Role.Admin or Role.Metrics)) roles.Add(new Caller(id, role, named ?? scheme, null, person.Author));
            else if (named is null) roles.Add(new Caller(id, role, null, null, person.Author));
        }

        // A route takes the first role that it admits, so the widest lead, whatever order the provider gave.
        var widestFirst = roles.OrderByDescending(each => (each.Role == Role.Admin, each.Role == Role.Operator));
        return [.. widestFirst, new Caller(id, Role.Commuter, scheme, commuter ?? person.Subject, "commuter")];
    }

    // Anywhere else a space belongs to the value, and a group named "Library Admin" is not a list that holds admin.
    private static string[] Split(string claim, string value)
    {
        var words = value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return claim switch
        {
            "scope" or "scp" => words,
            OidcSettings.DefaultRolesClaim when words.All(word => RoleIn(word) is not null) => words,
            _ => [value],
        };
    }

    private static Role? RoleIn(string grant)
    {
        if (SchemeIn(grant) is { } scheme && Text.FaultInId(scheme) is not null) return null;
        return Words.TryParse<Role>(grant.Split(':')[0], out var role) ? role : null;
    }

    private static string? SchemeIn(string grant) => grant.Split(':', 2).ElementAtOrDefault(1);
}
