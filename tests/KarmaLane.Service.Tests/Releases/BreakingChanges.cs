using System.Text.Json.Nodes;

namespace KarmaLane.Service.Tests.Releases;

/// <summary>The changes between two OpenAPI documents that would break a program written against the first.</summary>
internal sealed class BreakingChanges(JsonNode released, JsonNode now)
{
    public IEnumerable<string> All() =>
        from path in Fields(released["paths"])
        from method in Fields(path.Value)
        from change in OfOperation(method.Value!, now["paths"]![path.Key]?[method.Key])
        select $"{method.Key} {path.Key}: {change}";

    private static JsonObject Fields(JsonNode? node) => node?.AsObject() ?? [];

    private static IEnumerable<JsonNode> Items(JsonNode? node) => node is JsonArray array ? array.OfType<JsonNode>() : node is null ? [] : [node];

    private static List<string> Words(JsonNode? node) => [.. Items(node).Select(item => $"{item}")];

    /// <summary>Follows a reference, and sees through "this or null".</summary>
    private static (JsonNode Schema, List<string> Types) Resolve(JsonNode document, JsonNode schema)
    {
        if (schema["$ref"] is { } reference) return Resolve(document, document["components"]!["schemas"]![$"{reference}".Split('/')[^1]]!);
        if (schema["oneOf"] is not JsonArray choices) return (schema, Words(schema["type"]));
        var inner = Resolve(document, choices.Single(choice => $"{choice!["type"]}" != "null")!);
        return (inner.Schema, [.. inner.Types, "null"]);
    }

    private IEnumerable<string> OfOperation(JsonNode before, JsonNode? after)
    {
        if (after is null) return ["is gone"];
        var (was, @is) = (Parameters(before), Parameters(after));
        return
        [
            .. Words(before["operationId"]).Except(Words(after["operationId"])).Select(id => $"is no longer called {id}"),
            .. before["security"] is null && after["security"] is not null ? ["needs a key"] : Array.Empty<string>(),
            .. @is.Where(each => IsRequired(each.Value) && !IsRequired(was.GetValueOrDefault(each.Key))).Select(each => $"{each.Key} is newly required"),
            .. was.SelectMany(each => OfSchema(each.Key, each.Value["schema"], @is.GetValueOrDefault(each.Key)?["schema"], sent: true)),
            .. OfContent("request", before["requestBody"], after["requestBody"], sent: true),
            .. Fields(before["responses"]).SelectMany(each => OfContent(each.Key, each.Value, after["responses"]![each.Key], sent: false)),
        ];

        static Dictionary<string, JsonNode> Parameters(JsonNode operation) => Items(operation["parameters"]).ToDictionary(each => $"{each["name"]}");
        static bool IsRequired(JsonNode? parameter) => (bool?)parameter?["required"] == true;
    }

    private IEnumerable<string> OfContent(string at, JsonNode? before, JsonNode? after, bool sent) => before is not null && after is null
        ? [$"{at} is gone"]
        : Fields(before?["content"]).SelectMany(each => OfSchema(at, each.Value!["schema"], after!["content"]?[each.Key]?["schema"], sent));

    /// <param name="sent">What a program sends may widen, and what it is answered may narrow.</param>
    private IEnumerable<string> OfSchema(string at, JsonNode? oldSchema, JsonNode? newSchema, bool sent)
    {
        if (oldSchema is not JsonObject) return [];
        if (newSchema is not JsonObject) return [$"{at} is gone"];
        var ((before, oldTypes), (after, newTypes)) = (Resolve(released, oldSchema), Resolve(now, newSchema));
        var (wasRequired, isRequired) = (Words(before["required"]), Words(after["required"]));
        return
        [
            .. (sent ? oldTypes.Except(newTypes) : newTypes.Except(oldTypes)).Select(type => $"{at} changes type: {type}"),
            .. Words(before["enum"]).Except(Words(after["enum"])).Select(word => $"{at} loses the value {word}"),
            .. (sent ? isRequired.Except(wasRequired) : wasRequired.Except(isRequired)).Select(field => $"{at}.{field} changes whether it is required"),
            .. Fields(before["properties"]).SelectMany(field => OfSchema($"{at}.{field.Key}", field.Value, after["properties"]?[field.Key], sent)),
            .. OfSchema($"{at}[]", before["items"], after["items"], sent),
            .. OfSchema($"{at}.*", before["additionalProperties"], after["additionalProperties"], sent),
        ];
    }
}
