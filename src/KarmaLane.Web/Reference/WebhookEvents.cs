using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace KarmaLane.Web.Reference;

/// <summary>Describes what a webhook is sent, so that its receiver can be generated too.</summary>
internal static class WebhookEvents
{
    public static Task Describe(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken _)
    {
        var day = new OpenApiSchemaReference(nameof(Day), document);
        var nothing = new OpenApiSchema { Type = JsonSchemaType.Object };
        document.Webhooks = new Dictionary<string, IOpenApiPathItem>();
        Add("day-settled", "onDaySettled", "A day or round has settled", day);
        Add("day-opened", "onDayOpened", "A day or round has opened for bids", day);
        Add("scheme-ended", "onSchemeEnded", "The scheme's last round has settled", nothing);
        return Task.CompletedTask;

        void Add(string type, string id, string summary, IOpenApiSchema data) => document.Webhooks[type] = new OpenApiPathItem
        {
            Operations = new() { [HttpMethod.Post] = Delivery(id, summary, Body(type, data, document)) },
        };
    }

    private static OpenApiOperation Delivery(string id, string summary, OpenApiSchema body) => new()
    {
        OperationId = id,
        Summary = summary,
        Description = "Signed as Standard Webhooks has it, with the secret that was answered when the webhook was made.",
        Security = [[]],
        Parameters =
        [
            Header("webhook-id", "The same in each attempt to deliver one event."),
            Header("webhook-timestamp", "The time of this attempt, in seconds since 1970."),
            Header("webhook-signature", "`v1,` and an HMAC-SHA256 of the id, the timestamp and the body."),
        ],
        RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Content = new Dictionary<string, OpenApiMediaType> { ["application/json"] = new() { Schema = body } },
        },
        Responses = new()
        {
            ["2XX"] = new OpenApiResponse { Description = "Received" },
            ["4XX"] = new OpenApiResponse { Description = "Tried again for a day, as any failure is, except after a 410" },
        },
    };

    private static OpenApiSchema Body(string type, IOpenApiSchema data, OpenApiDocument document) => new()
    {
        Type = JsonSchemaType.Object,
        Required = new HashSet<string> { "type", "timestamp", "data" },
        Properties = new Dictionary<string, IOpenApiSchema>
        {
            ["type"] = new OpenApiSchema { Type = JsonSchemaType.String, Enum = [type] },
            ["timestamp"] = new OpenApiSchemaReference(nameof(Instant), document),
            ["data"] = data,
        },
    };

    private static OpenApiParameter Header(string name, string description) => new()
    {
        Name = name,
        In = ParameterLocation.Header,
        Required = true,
        Description = description,
        Schema = new OpenApiSchema { Type = JsonSchemaType.String },
    };
}
