using System.Text.RegularExpressions;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Scalar.AspNetCore;

namespace KarmaLane.Web.Reference;

/// <summary>The OpenAPI document, and a page for reading it that loads nothing from outside.</summary>
internal static partial class ApiReference
{
    private const string Bearer = "bearer";

    public static IServiceCollection AddReference(this IServiceCollection services) => services.AddOpenApi(options => options
        .AddSchemaTransformer(ValueSchemas.Describe)
        .AddOperationTransformer(DescribeOperation)
        .AddDocumentTransformer((document, _, _) =>
        {
            document.Info.Title = "KarmaLane";
            document.Info.Description = "Daily karma auctions for priority lanes. Karma is answered as a string with six decimals. "
                + "A refusal is RFC 9457 problem details with a stable `code`. An unknown field in a request is refused; answers may gain fields.";
            document.Servers = [];
            document.AddComponent(Bearer, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = Bearer } as IOpenApiSecurityScheme);
            return Task.CompletedTask;
        }));

    public static void MapReference(this WebApplication app)
    {
        app.MapOpenApi().Allow(Permission.Public);
        app.MapScalarApiReference("/reference", page => page.WithTitle("KarmaLane API").DisableDefaultFonts().DisableTelemetry().DisableAgent().DisableMcp().HideDeveloperTools().HideClientButton())
            .Allow(Permission.Always);
    }

    private static async Task DescribeOperation(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        // The gate reads the scheme from the route, so most endpoints do not name it themselves.
        operation.Parameters ??= [];
        var inPath = RouteParameter().Matches(context.Description.RelativePath ?? "").Select(match => match.Groups[1].Value);
        foreach (var name in inPath.Except(operation.Parameters.Select(parameter => parameter.Name)).Reverse().ToList())
        {
            operation.Parameters.Insert(0, new OpenApiParameter
            {
                Name = name,
                In = ParameterLocation.Path,
                Required = true,
                Schema = new OpenApiSchema { Type = JsonSchemaType.String },
            });
        }

        var permission = context.Description.ActionDescriptor.EndpointMetadata.OfType<Permission>().LastOrDefault();
        operation.Description = $"For: {permission}.";
        if (permission is { IsOpen: false }) operation.Security = [new() { [new OpenApiSecuritySchemeReference(Bearer, context.Document)] = [] }];

        context.Document!.AddComponent(nameof(Problem), await context.GetOrCreateSchemaAsync(typeof(Problem), cancellationToken: cancellation) as IOpenApiSchema);
        operation.Responses!["default"] = new OpenApiResponse
        {
            Description = "A refusal",
            Content = new Dictionary<string, OpenApiMediaType> { [Problem.ContentType] = new() { Schema = new OpenApiSchemaReference(nameof(Problem), context.Document) } },
        };
    }

    [GeneratedRegex(@"\{(\w+)\}")]
    private static partial Regex RouteParameter();
}
