using System.Text.Json.Serialization;
using KarmaLane.Ledger;
using Microsoft.AspNetCore.WebUtilities;

namespace KarmaLane.Web.Http;

/// <summary>A refusal as RFC 9457 problem details.</summary>
/// <param name="Code">Stable, for programs to act on.</param>
/// <param name="Errors">The bad rows of a file.</param>
internal sealed record Problem(
    string Title,
    int Status,
    string Code,
    string Detail,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Field = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] IReadOnlyList<RowProblem>? Errors = null) : IResult
{
    public const string ContentType = "application/problem+json";

    public string Type { get; } = "about:blank";

    public static Problem Of(Refusal refusal) => Of(StatusOf(refusal.Code), refusal);

    public static Problem Of(int status, Refusal refusal) =>
        new(ReasonPhrases.GetReasonPhrase(status), status, refusal.Code.ToWord(), refusal.Message, refusal.Field, refusal.Rows);

    public static int StatusOf(RefusalCode code) => code switch
    {
        RefusalCode.InvalidRequest => StatusCodes.Status400BadRequest,
        RefusalCode.Unauthenticated => StatusCodes.Status401Unauthorized,
        RefusalCode.Forbidden => StatusCodes.Status403Forbidden,
        RefusalCode.NotFound => StatusCodes.Status404NotFound,
        RefusalCode.DayClosed or RefusalCode.DayNotOpen or RefusalCode.Conflict => StatusCodes.Status409Conflict,
        RefusalCode.TooLarge => StatusCodes.Status413PayloadTooLarge,
        RefusalCode.InsufficientKarma or RefusalCode.IdempotencyConflict => StatusCodes.Status422UnprocessableEntity,
        RefusalCode.RateLimited => StatusCodes.Status429TooManyRequests,
        _ => StatusCodes.Status503ServiceUnavailable,
    };

    public Task ExecuteAsync(HttpContext httpContext)
    {
        var services = httpContext.RequestServices;
        services.GetRequiredService<LedgerMetrics>().Refused(Code);
        if (services.GetRequiredService<IErrorPages>().For(httpContext, this) is { } page) return page.ExecuteAsync(httpContext);
        var response = httpContext.Response;
        response.StatusCode = Status;
        if (Status is StatusCodes.Status401Unauthorized) response.Headers.WWWAuthenticate = "Bearer";
        if (Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable) response.Headers.RetryAfter = "1";

        // A detail can repeat what was sent, markup included, so no browser may take it for a page.
        response.Headers.XContentTypeOptions = "nosniff";
        return response.WriteAsJsonAsync(this, ApiJson.Options, ContentType);
    }
}
