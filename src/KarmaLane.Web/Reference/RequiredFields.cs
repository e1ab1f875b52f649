using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace KarmaLane.Web.Reference;

/// <summary>
/// Says which fields are always there, and which can be null. The generator goes by how a type is read, which is right for a
/// request. For an answer, what counts is how it is written.
/// </summary>
internal static class RequiredFields
{
    private const string Contract = "contract";

    public static Task RememberContract(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken _)
    {
        (schema.Metadata ??= new Dictionary<string, object>())[Contract] = context.JsonTypeInfo;
        return Task.CompletedTask;
    }

    public static Task Describe(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken _)
    {
        var requests = Reached(
            from path in document.Paths.Values
            from operation in path.Operations!.Values
            from body in operation.RequestBody?.Content?.Values ?? []
            select body.Schema);

        foreach (var schema in Reached(document.Components!.Schemas!.Values))
        {
            if (schema.Metadata?.TryGetValue(Contract, out var contract) != true || schema.Properties is null) continue;
            var fields = ((JsonTypeInfo)contract!).Properties.Where(field => schema.Properties.ContainsKey(field.Name)).ToList();
            if (requests.Contains(schema)) DescribeRequest(schema, fields);
            else DescribeAnswer(schema, fields);
        }

        return Task.CompletedTask;
    }

    private static void DescribeRequest(OpenApiSchema schema, List<JsonPropertyInfo> fields)
    {
        foreach (var field in fields)
        {
            var value = schema.Properties![field.Name];

            // Some generators take a field with a default for one that is always there, and make callers send it.
            if (value is OpenApiSchema { Type: JsonSchemaType.Boolean } flag && $"{flag.Default}" == "false") flag.Default = null;
            schema.Properties[field.Name] = WithNull(value, field.IsSetNullable && !IsCheckedLater(field));
        }

        // A draft reads a missing field as null, so that its own checks can explain what is wanted.
        static bool IsCheckedLater(JsonPropertyInfo field) =>
            field.AttributeProvider?.IsDefined(typeof(RequiredAttribute), inherit: false) == true;
    }

    private static void DescribeAnswer(OpenApiSchema schema, List<JsonPropertyInfo> fields)
    {
        schema.Required = fields.Where(IsAlwaysWritten).Select(field => field.Name).ToHashSet();
        foreach (var field in fields)
        {
            var canBeNull = field.IsGetNullable && IsAlwaysWritten(field);
            schema.Properties![field.Name] = WithNull(schema.Properties[field.Name], canBeNull);
        }

        // The others are left out in place of a null.
        static bool IsAlwaysWritten(JsonPropertyInfo field) => field.ShouldSerialize is null;
    }

    private static IOpenApiSchema WithNull(IOpenApiSchema schema, bool canBeNull)
    {
        var value = schema.OneOf?.SingleOrDefault(choice => choice.Type != JsonSchemaType.Null) ?? schema;
        if (value.Type is not { } type) return schema;
        if (value is OpenApiSchema { Enum: null or [] } inline)
        {
            inline.Type = canBeNull ? type | JsonSchemaType.Null : type & ~JsonSchemaType.Null;
            return inline;
        }

        if (!canBeNull) return value;
        return value == schema ? new OpenApiSchema { OneOf = [new OpenApiSchema { Type = JsonSchemaType.Null }, value] } : schema;
    }

    /// <summary>These schemas, and all that they hold or refer to.</summary>
    private static HashSet<OpenApiSchema> Reached(IEnumerable<IOpenApiSchema?> roots)
    {
        HashSet<OpenApiSchema> reached = [];
        foreach (var root in roots) Visit(root);
        return reached;

        void Visit(IOpenApiSchema? next)
        {
            if (((next as OpenApiSchemaReference)?.Target ?? next) is not OpenApiSchema schema || !reached.Add(schema)) return;
            IOpenApiSchema?[] parts = [schema.Items, schema.AdditionalProperties, .. schema.OneOf ?? []];
            foreach (var part in parts.Concat(schema.Properties?.Values ?? [])) Visit(part);
        }
    }
}
