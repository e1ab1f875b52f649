namespace KarmaLane.Web.Http;

/// <summary>A file that is written as it is sent.</summary>
internal sealed class Download(string contentType, string name, Func<Stream, CancellationToken, Task> write) : IResult
{
    public const string Csv = "text/csv; charset=utf-8";
    public const string Text = "text/plain; charset=utf-8";
    public const string Zip = "application/zip";

    public Task ExecuteAsync(HttpContext httpContext)
    {
        httpContext.Response.ContentType = contentType;
        httpContext.Response.Headers.ContentDisposition = $"attachment; filename=\"{name}\"";
        return write(httpContext.Response.Body, httpContext.RequestAborted);
    }
}
