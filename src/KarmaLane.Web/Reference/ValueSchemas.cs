using System.Text.Json;
using System.Text.Json.Nodes;
using KarmaLane.Web.Bidding;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace KarmaLane.Web.Reference;

/// <summary>Describes the values that have converters of their own, which the generator cannot see into.</summary>
internal static class ValueSchemas
{
    public static Task Describe(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken _)
    {
        Describe(schema, context.JsonPropertyInfo switch
        {
            { Name: "amount", DeclaringType: var owner } when owner == typeof(BatchBid) => typeof(Karma),
            { Name: "urgency", DeclaringType: var owner } when owner == typeof(BatchBid) => typeof(Urgency),
            _ => Nullable.GetUnderlyingType(context.JsonTypeInfo.Type) ?? context.JsonTypeInfo.Type,
        });
        if (schema.Items is null && context.JsonTypeInfo is { Kind: System.Text.Json.Serialization.Metadata.JsonTypeInfoKind.Enumerable, ElementType: { } element })
        {
            schema.Items = Describe(new OpenApiSchema(), element);
        }

        // A generated client must not choke on a field that a later release adds to an answer.
        schema.AdditionalPropertiesAllowed = true;
        return Task.CompletedTask;
    }

    private static OpenApiSchema Describe(OpenApiSchema schema, Type type)
    {
        (JsonSchemaType Type, string? Format, string Description, JsonNode? Example)? known = type switch
        {
            _ when type == typeof(Karma) => (JsonSchemaType.String, null, "Karma, with at most six decimals. A number is accepted too.", "12.500000"),
            _ when type == typeof(Urgency) => (JsonSchemaType.Number, "double", "How much being on time matters, from 0 to 1.", 0.8),
            _ when type == typeof(LocalDate) => (JsonSchemaType.String, "date", "A date in the scheme's time zone.", "2027-03-01"),
            _ when type == typeof(LocalTime) => (JsonSchemaType.String, null, "A time of day in the scheme's time zone.", "07:00"),
            _ when type == typeof(Instant) => (JsonSchemaType.String, "date-time", "An instant, in UTC.", "2027-03-01T11:00:00Z"),
            _ when type == typeof(DateTimeZone) => (JsonSchemaType.String, null, "An IANA time zone.", "America/Chicago"),
            _ => null,
        };
        if (known is var (json, format, description, example))
        {
            (schema.Type, schema.Format, schema.Description, schema.Examples) = (json, format, description, [example!]);
        }
        else if (type.IsEnum)
        {
            schema.Type = JsonSchemaType.String;
            schema.Enum = [.. Enum.GetValuesAsUnderlyingType(type).Cast<object>().Select(value => JsonSerializer.SerializeToNode(Enum.ToObject(type, value), type, KarmaJson.Options)!)];
        }

        return schema;
    }
}
