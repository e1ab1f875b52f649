using System.Text.Json;
using System.Text.Json.Nodes;

namespace KarmaLane.Service.Tests.Web.Reference;

internal sealed record Operation(string Method, string Path, JsonNode Json)
{
    public string? Id => (string?)Json["operationId"];

    public JsonNode? Request => Json["requestBody"]?["content"]?["application/json"]?["schema"];

    public JsonNode? Answer => Json["responses"]!["200"]?["content"]?["application/json"]?["schema"];
}

/// <summary>The OpenAPI document that a node serves, read as a strict generated client would read it.</summary>
internal sealed class ApiDocument(JsonNode json)
{
    public JsonNode Json => json;

    public IEnumerable<Operation> Operations =>
        from path in json["paths"]!.AsObject()
        from method in path.Value!.AsObject()
        select new Operation(method.Key.ToUpperInvariant(), path.Key, method.Value!);

    public Operation this[string id] => Operations.Single(operation => operation.Id == id);

    public static async Task<ApiDocument> Of(TestNode node) => new((await node.Admin.Get("/openapi/v1.json").Ok()).Json);

    public static string[] Words(JsonNode? node) => node switch
    {
        null => [],
        JsonArray words => [.. words.Select(word => $"{word}")],
        _ => [$"{node}"],
    };

    public JsonNode Schema(string name) => json["components"]!["schemas"]![name]!;

    /// <summary>Where a value is not as its schema says. A field that the schema does not name is a fault too.</summary>
    public IEnumerable<string> Faults(JsonNode schema, JsonNode? value, string at = "")
    {
        if (schema["$ref"] is { } reference) return Faults(Schema($"{reference}".Split('/')[^1]), value, at);
        if (schema["oneOf"] is JsonArray choices)
        {
            return Faults(choices.Single(choice => $"{choice!["type"]}" == "null" == value is null)!, value, at);
        }

        if (schema["type"] is null) return [];
        if (!Words(schema["type"]).Intersect(TypesOf(value)).Any()) return [$"{at} cannot be {TypesOf(value)[0]}"];
        if (schema["enum"] is { } words && !Words(words).Contains($"{value}")) return [$"{at} cannot be {value}"];
        return value switch
        {
            JsonArray items => items.SelectMany(item => Faults(schema["items"]!, item, $"{at}[]")),
            JsonObject fields => FaultsInFields(schema, fields, at),
            _ => [],
        };
    }

    private static string[] TypesOf(JsonNode? value) => value?.GetValueKind() switch
    {
        null => ["null"],
        JsonValueKind.True or JsonValueKind.False => ["boolean"],
        JsonValueKind.Number when long.TryParse($"{value}", out _) => ["integer", "number"],
        var kind => [$"{kind}".ToLowerInvariant()],
    };

    private IEnumerable<string> FaultsInFields(JsonNode schema, JsonObject fields, string at) =>
    [
        .. Words(schema["required"]).Where(name => !fields.ContainsKey(name)).Select(name => $"{at}.{name} is missing"),
        .. fields.SelectMany(field => (schema["properties"]?[field.Key] ?? schema["additionalProperties"]) is { } declared
            ? Faults(declared, field.Value, $"{at}.{field.Key}")
            : [$"{at}.{field.Key} is not declared"]),
    ];
}
