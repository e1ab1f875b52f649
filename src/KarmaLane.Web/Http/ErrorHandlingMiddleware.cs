using System.Text.Json;
using System.Text.RegularExpressions;
using KarmaLane.Storage.Connections;

namespace KarmaLane.Web.Http;

/// <summary>Gives every way that a request can fail the same form of answer.</summary>
internal sealed partial class ErrorHandlingMiddleware(RequestDelegate next, ILogger<ErrorHandlingMiddleware> logger)
{
    public async Task InvokeAsync(HttpContext context)
    {
        if (context.Request.Path.StartsWithSegments("/v1"))
        {
            // Callers such as curl -d mislabel JSON. That is safe to forgive, since the API takes no cookies.
            context.Request.ContentType = "application/json";
            context.Response.Headers.CacheControl = "no-store";
            context.Response.Headers.XContentTypeOptions = "nosniff";
        }

        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and var status, ContentType: null })
            {
                await Problem.Of(status, Explain(status)).ExecuteAsync(context);
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The caller has gone, so there is nobody to answer.
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            context.Response.Headers.ContentDisposition = default;
            if (Explain(error) is { } refusal)
            {
                await Problem.Of(refusal).ExecuteAsync(context);
                return;
            }

            LogUnexpected(error, context.GetEndpoint()?.DisplayName);
            await new Problem("Internal Server Error", 500, "internal_error", "Something went wrong. It has been logged.").ExecuteAsync(context);
        }
    }

    /// <summary>The refusal that an exception stands for, or null if it is a fault in this program.</summary>
    public static Refusal? Explain(Exception error) => error switch
    {
        RefusedException refused => refused.Refusal,
        BadHttpRequestException { InnerException: JsonException json } => KarmaJson.Explain(json),
        BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } => Explain(StatusCodes.Status413PayloadTooLarge),
        BadHttpRequestException when Parameter().Match(error.Message) is { Success: true } named && !error.Message.Contains("from body", StringComparison.Ordinal) =>
            Refusal.Invalid(named.Groups[1].Value, error.Message.StartsWith("Required", StringComparison.Ordinal) ? "is required" : "has a value of the wrong kind or size"),
        BadHttpRequestException => new Refusal(RefusalCode.InvalidRequest, "The request needs a whole body, which for this route is one JSON object."),
        _ when Outage.Caused(error) || IsClusterChange(error) => Outage.Refusal,
        _ => null,
    };

    // A lost or unreachable silo shows as one of Orleans's own exceptions, of several families, or as a cancelled call.
    private static bool IsClusterChange(Exception error) =>
        error is OrleansException or OperationCanceledException || error.GetType().Namespace?.StartsWith("Orleans.Runtime", StringComparison.Ordinal) == true;

    private static Refusal Explain(int status) => status switch
    {
        StatusCodes.Status404NotFound => Refusal.NotFound("There is no such route. The reference is at /reference."),
        StatusCodes.Status405MethodNotAllowed => new(RefusalCode.InvalidRequest, "This route does not take that method."),
        StatusCodes.Status413PayloadTooLarge => Refusal.TooLarge($"A JSON body may be at most {Limits.JsonBytes >> 20} MiB."),
        _ => new(RefusalCode.InvalidRequest, "The request could not be read."),
    };

    [GeneratedRegex(@"parameter ""\S+ (\w+)""")]
    private static partial Regex Parameter();

    [LoggerMessage(LogLevel.Error, "Unexpected failure in {Endpoint}")]
    private partial void LogUnexpected(Exception error, string? endpoint);
}
