namespace KarmaLane.Web.Access;

/// <summary>One of the pages' own cookies. <see cref="HostCookies"/> gives it its prefix and attributes.</summary>
internal sealed class Cookie(string name)
{
    public static Cookie News { get; } = new("karmalane-news");

    /// <summary>This site's address, as the browser has it.</summary>
    public static string Origin(HttpContext context) =>
        $"{(HostCookies.IsSecure(context) ? "https" : "http")}://{context.Request.Host}";

    public string? Read(HttpContext context) => context.Request.Cookies[name] is { Length: > 0 } value ? value : null;

    public void Set(HttpContext context, string value, TimeSpan? lifetime) =>
        context.Response.Cookies.Append(name, value, new CookieOptions { MaxAge = lifetime });

    public string? Take(HttpContext context)
    {
        var value = Read(context);
        if (value is not null) context.Response.Cookies.Delete(name);
        return value;
    }
}
