using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.AspNetCore.Http.Features;

namespace KarmaLane.Web.Pages.Rendering;

/// <summary>A page, rendered whole before any of it is sent, so that a failure can still become an error page.</summary>
internal sealed class View(Type page, int? status, Action<IFeatureCollection>? hand = null) : IResult
{
    private const string ContentSecurityPolicy =
        "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; connect-src 'self'; "
        + "manifest-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static View Of<TPage>(int? status = null)
        where TPage : IComponent => new(typeof(TPage), status);

    /// <summary>Sends the browser on after a form, so that reloading does not send the form again.</summary>
    /// <param name="news">What was done, for the next page to say.</param>
    public static IResult Next(string address, string? news = null) => new Onward(address, news);

    /// <summary>Hands the page something that its handler has worked out.</summary>
    public View With<T>(T value) => new(page, status, features => features.Set(value));

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        hand?.Invoke(httpContext.Features);
        RenderFragment content = builder =>
        {
            builder.OpenComponent(0, page);
            builder.CloseComponent();
        };
        var root = ParameterView.FromDictionary(new Dictionary<string, object?> { ["Value"] = httpContext, ["IsFixed"] = true, ["ChildContent"] = content });
        var services = httpContext.RequestServices;
        await using var renderer = new HtmlRenderer(services, services.GetRequiredService<ILoggerFactory>());
        var html = await renderer.Dispatcher.InvokeAsync(async () => (await renderer.RenderComponentAsync<CascadingValue<HttpContext>>(root)).ToHtmlString());

        var response = httpContext.Response;
        response.StatusCode = status ?? (Form.Of(httpContext).IsValid ? StatusCodes.Status200OK : StatusCodes.Status400BadRequest);
        response.ContentType = "text/html; charset=utf-8";
        response.Headers.ContentSecurityPolicy = ContentSecurityPolicy;
        response.Headers.CacheControl = "no-store";
        response.Headers.ContentLanguage = httpContext.Language().Code;
        if (httpContext.IsTranslated()) response.Headers.Append("Vary", "Accept-Language, Cookie");
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers["Referrer-Policy"] = "same-origin";
        await response.WriteAsync(html);
    }

    private sealed class Onward(string address, string? news) : IResult
    {
        public Task ExecuteAsync(HttpContext httpContext)
        {
            if (news is not null) Cookie.News.Set(httpContext, news, TimeSpan.FromMinutes(1));
            httpContext.Response.StatusCode = StatusCodes.Status303SeeOther;
            httpContext.Response.Headers.Location = address;
            httpContext.Response.Headers.CacheControl = "no-store";
            return Task.CompletedTask;
        }
    }
}
