namespace KarmaLane.Web.Reference;

/// <summary>
/// Names an operation after its method and route: <c>GET /commuters/{commuter}/plan</c> is <c>getCommuterPlan</c>. An id depends
/// on no other route and on no name in the code, so neither a new route nor a refactoring renames a generated client's method.
/// A route that reads badly this way gives its own id, by <c>WithName</c>.
/// </summary>
internal static class OperationIds
{
    /// <param name="isList">Whether the answer is a page of a list.</param>
    public static string For(string method, string route, bool isList)
    {
        var nouns = Nouns(route);
        var (owners, last) = (nouns[..^1], nouns[^1]);
        string[] words = method switch
        {
            "GET" => [isList ? "list" : "get", .. nouns],
            "PUT" => ["set", .. nouns],

            // A POST either adds to a collection, or ends on what it does: /days/{date}/close.
            "POST" when last.EndsWith('s') => ["create", .. owners, Singular(last)],
            "POST" => [last, .. owners.DefaultIfEmpty("scheme")],
            _ => [method.ToLowerInvariant(), .. nouns],
        };
        var parts = words.SelectMany(word => word.Split('-', '.')).ToList();
        return parts[0] + string.Concat(parts.Skip(1).Select(part => char.ToUpperInvariant(part[0]) + part[1..]));
    }

    /// <summary>Nearly everything belongs to a scheme, so that goes without saying.</summary>
    private static string[] Nouns(string route)
    {
        List<string> nouns = [];
        foreach (var segment in route.Split('/', StringSplitOptions.RemoveEmptyEntries).SkipWhile(segment => segment == "v1"))
        {
            if (segment.StartsWith('{')) nouns[^1] = Singular(nouns[^1]);
            else nouns.Add(segment);
        }

        return nouns is ["scheme", _, ..] ? [.. nouns.Skip(1)] : [.. nouns];
    }

    private static string Singular(string noun) => noun switch
    {
        [.. var stem, 'i', 'e', 's'] => $"{stem}y",
        [.. var stem, 's'] => stem,
        _ => noun,
    };
}
