using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Scalar.AspNetCore;

namespace KarmaLane.Web.Reference;

/// <summary>The OpenAPI document, and a page for reading it that loads nothing from outside.</summary>
internal static class ApiReference
{
    private static readonly Dictionary<string, string> Topics = new()
    {
        ["Health"] = "Probes for a load balancer.",
        ["Keys"] = "Who is calling, and the keys that let them.",
        ["Schemes"] = "A scheme's rules, calendar and supply of karma.",
        ["Commuters"] = "The roster.",
        ["Days"] = "Service days and their rounds: prices, results and events.",
        ["Bidding"] = "Advice, and bids in the open round.",
        ["Plans"] = "Bids that are placed for a commuter at each cut-off.",
        ["Closures"] = "Lanes that are closed, or have other places, over a range of dates.",
        ["Corrections"] = "Capacities, refunds and adjustments, each logged with its reason.",
        ["Roadside"] = "Who may use a lane.",
        ["Reports"] = "Statements, and files for a spreadsheet.",
        ["Audit"] = "The transparency log and its proofs.",
        ["Webhooks"] = "Addresses to which a scheme's events are posted.",
    };

    public static IServiceCollection AddReference(this IServiceCollection services) => services.AddOpenApi(options => options
        .AddSchemaTransformer(ValueSchemas.Describe)
        .AddSchemaTransformer(RequiredFields.RememberContract)
        .AddOperationTransformer(Operations.Describe)
        .AddDocumentTransformer(Describe)
        .AddDocumentTransformer(WebhookEvents.Describe)
        .AddDocumentTransformer(RequiredFields.Describe));

    public static void MapReference(this WebApplication app)
    {
        app.MapOpenApi().Allow(Permission.Public);
        app.MapScalarApiReference("/reference", page => page
                .WithTitle("KarmaLane API").DisableDefaultFonts().DisableTelemetry().DisableAgent().DisableMcp()
                .HideDeveloperTools().HideClientButton())
            .Allow(Permission.Always);
    }

    private static Task Describe(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken _)
    {
        document.Info.Title = "KarmaLane";
        document.Info.Description = "Daily karma auctions for priority lanes. Karma is answered as a string with six decimals. "
            + "A refusal is RFC 9457 problem details with a stable `code`. "
            + "An unknown field in a request is refused; answers may gain fields.";
        document.Info.License = new() { Name = "MIT", Identifier = "MIT" };
        foreach (var tag in document.Tags!) tag.Description = Topics.GetValueOrDefault(tag.Name!);

        // Relative, so that it holds behind any proxy and never repeats a request's Host.
        document.Servers = [new() { Url = "/", Description = "The node that serves this document" }];
        document.AddComponent<IOpenApiSecurityScheme>(Operations.Bearer, new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = "A key, or a JWT from the city's OpenID Connect provider.",
        });

        // An open route needs no key but takes one, for that key's rate limit, and some show more to staff.
        document.Security = [[], Operations.KeyRequirement(document)];
        return Task.CompletedTask;
    }
}
