using System.Text.RegularExpressions;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace KarmaLane.Web.Reference;

/// <summary>Adds to each operation what its endpoint leaves unsaid: its id, who may use it, and how it refuses.</summary>
internal static partial class Operations
{
    public const string Bearer = "bearer";

    private static readonly Dictionary<string, string> Meanings = new()
    {
        ["scheme"] = "The scheme's id.",
        ["commuter"] = "The commuter's id, as the roster has it.",
        ["auction"] = "The auction's id.",
        ["date"] = "A service date, such as 2027-03-01.",
        ["round"] = "The round's id. Left out, it is the round of the auction that the request names, or else the day's first.",
        ["urgency"] = "How much being on time matters, from 0 to 1, such as 0.8.",
        ["limit"] = "The most items to answer.",
        ["after"] = "The `next` of the page before.",
        ["dryRun"] = "Says what would change, and changes nothing.",
    };

    public static async Task Describe(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var (endpoint, document) = (context.Description, context.Document!);
        var isList = endpoint.SupportedResponseTypes.Any(answer => answer.Type?.Name == typeof(Page<>).Name);
        operation.OperationId ??= OperationIds.For(endpoint.HttpMethod!, endpoint.RelativePath!, isList);
        DescribeParameters(operation.Parameters ??= [], endpoint.RelativePath!);

        var permission = endpoint.ActionDescriptor.EndpointMetadata.OfType<Permission>().LastOrDefault();
        operation.Description = $"For: {permission}.";
        if (permission is { IsOpen: false }) operation.Security = [KeyRequirement(document)];

        var problem = await context.GetOrCreateSchemaAsync(typeof(Problem), cancellationToken: cancellation);
        document.AddComponent<IOpenApiSchema>(nameof(Problem), problem);
        operation.Responses!["4XX"] = ProblemResponse("A refusal", document);
        operation.Responses["default"] = ProblemResponse("A fault. After a 503, send the same request again", document);
    }

    public static OpenApiSecurityRequirement KeyRequirement(OpenApiDocument document) =>
        new() { [new OpenApiSecuritySchemeReference(Bearer, document)] = [] };

    private static void DescribeParameters(IList<IOpenApiParameter> parameters, string route)
    {
        // The gate reads the scheme from the route, so most endpoints do not name it themselves.
        var inPath = RouteParameter().Matches(route).Select(match => match.Groups[1].Value);
        foreach (var name in inPath.Except(parameters.Select(parameter => parameter.Name)).Reverse().ToList())
        {
            parameters.Insert(0, new OpenApiParameter
            {
                Name = name,
                In = ParameterLocation.Path,
                Required = true,
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            });
        }

        foreach (var parameter in parameters) parameter.Description ??= Meanings.GetValueOrDefault(parameter.Name!);
    }

    private static OpenApiResponse ProblemResponse(string description, OpenApiDocument document) => new()
    {
        Description = description,
        Content = new Dictionary<string, OpenApiMediaType>
        {
            [Problem.ContentType] = new() { Schema = new OpenApiSchemaReference(nameof(Problem), document) },
        },
    };

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex RouteParameter();
}
