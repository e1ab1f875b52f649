using System.Net;

namespace KarmaLane.Web.Pages.SignIn;

/// <summary>
/// A cookie that scripts cannot read and other hosts cannot set. It is marked secure everywhere but on plain HTTP to
/// loopback, where some browsers would drop it. So it stays secure behind a TLS proxy that forwards no headers.
/// </summary>
internal sealed class Cookie(string name)
{
    /// <summary>Staff and commuters have a cookie each, so that one browser can be both.</summary>
    public static Cookie Staff { get; } = new("staff");

    public static Cookie Commuter { get; } = new("commuter");

    public static Cookie Visitor { get; } = new("visitor");

    public static Cookie CitySignIn { get; } = new("city");

    public static Cookie News { get; } = new("news");

    /// <summary>This site's address, as the browser has it.</summary>
    public static string Origin(HttpContext context) => $"{(IsSecure(context) ? "https" : "http")}://{context.Request.Host}";

    public string? Read(HttpContext context) => context.Request.Cookies[Name(context)] is { Length: > 0 } value ? value : null;

    public void Set(HttpContext context, string value, TimeSpan? lifetime) => context.Response.Cookies.Append(Name(context), value, Options(context, lifetime));

    public string? Take(HttpContext context)
    {
        var value = Read(context);
        if (value is not null) context.Response.Cookies.Delete(Name(context), Options(context, null));
        return value;
    }

    private static bool IsSecure(HttpContext context) => context.Request is { IsHttps: true }
        || !(context.Request.Host.Host is "localhost" || (IPAddress.TryParse(context.Request.Host.Host, out var address) && IPAddress.IsLoopback(address)));

    private static CookieOptions Options(HttpContext context, TimeSpan? lifetime) =>
        new() { HttpOnly = true, Secure = IsSecure(context), SameSite = SameSiteMode.Lax, MaxAge = lifetime };

    private string Name(HttpContext context) => $"{(IsSecure(context) ? "__Host-" : "")}karmalane-{name}";
}
