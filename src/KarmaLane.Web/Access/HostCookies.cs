using System.Net;

namespace KarmaLane.Web.Access;

/// <summary>
/// Makes every cookie, the framework's too, one that scripts cannot read and other hosts cannot set. It is secure everywhere
/// but on plain HTTP to loopback, where some browsers would drop it. So it stays secure behind a proxy that forwards no headers.
/// </summary>
internal static class HostCookies
{
    private const string Prefix = "__Host-";

    public static void UseHostCookies(this IApplicationBuilder app)
    {
        app.Use((context, next) =>
        {
            if (IsSecure(context)) KeepOnlyPrefixed(context.Request.Headers);
            return next(context);
        });
        app.UseCookiePolicy(new CookiePolicyOptions
        {
            OnAppendCookie = cookie => cookie.CookieName = Harden(cookie.Context, cookie.CookieName, cookie.CookieOptions),
            OnDeleteCookie = cookie => cookie.CookieName = Harden(cookie.Context, cookie.CookieName, cookie.CookieOptions),
        });
    }

    public static bool IsSecure(HttpContext context) => context.Request.IsHttps || !IsLoopback(context.Request.Host.Host);

    private static bool IsLoopback(string host) =>
        host is "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    // A cookie without the prefix may have been planted by a sibling host.
    private static void KeepOnlyPrefixed(IHeaderDictionary headers)
    {
        var cookies = headers.Cookie.SelectMany(line => line!.Split(';', StringSplitOptions.TrimEntries));
        var prefixed = cookies.Where(cookie => cookie.StartsWith(Prefix, StringComparison.Ordinal));
        headers.Cookie = string.Join("; ", prefixed.Select(cookie => cookie[Prefix.Length..]));
    }

    /// <returns>The name under which the browser keeps the cookie.</returns>
    private static string Harden(HttpContext context, string name, CookieOptions options)
    {
        options.HttpOnly = true;
        options.Secure = IsSecure(context);
        options.SameSite = SameSiteMode.Lax;
        options.Path = "/";
        return options.Secure ? Prefix + name : name;
    }
}
