namespace KarmaLane.Web.Access;

/// <summary>
/// A cookie that holds sessions' tokens, newest first, between dots. So one browser can be signed in to several schemes, and
/// a cookie with one session is just as release 1 wrote it.
/// </summary>
internal sealed class SessionCookie(Cookie cookie, int capacity)
{
    private const char Separator = '.';

    /// <summary>Staff and commuters have a cookie each, so that one browser can be both.</summary>
    public static SessionCookie Staff { get; } = new(new("karmalane-staff"), capacity: 1);

    public static SessionCookie Commuter { get; } = new(new("karmalane-commuter"), capacity: 10);

    /// <summary>All in the cookie that the request's pages read.</summary>
    public static List<HeldSession> Held(HttpContext context) => context.Features.Get<List<HeldSession>>() ?? [];

    /// <summary>The city account that this browser is signed in to, whichever session the request acts in.</summary>
    public static Citizen? CitizenOf(HttpContext context) =>
        Held(context).Select(held => held.Session.Citizen).FirstOrDefault(each => each is not null);

    /// <summary>That of the session which the request acts in, or else of one that has ended.</summary>
    public string? Token(HttpContext context) => context.Features.Get<HeldSession>()?.Token ?? Read(context).FirstOrDefault();

    /// <summary>Chooses the session that the request acts in, and makes it a feature of the request.</summary>
    public async Task Open(HttpContext context, string? scheme)
    {
        var all = await Store(context).Find(Read(context), this == Commuter ? scheme : null);
        var current = this == Staff
            ? all.FirstOrDefault()
            : all.Find(held => held.Commuter is not null) ?? all.Find(held => held.Session.Citizen is not null);
        context.Features.Set(all);
        context.Features.Set(current);
        if (context.GetEndpoint()?.Metadata.GetMetadata<Unattended>() is not null) return;
        if (current is not null && await Store(context).Use(current) && this == Commuter)
        {
            Write(context, [.. all.Select(held => held.Token)]);
        }
    }

    /// <summary>Ends the session that the new one stands in for, and any that there is no room for.</summary>
    public async Task Add(HttpContext context, string token, Session session)
    {
        var earlier = await Store(context).Find(Read(context), scheme: null);
        var kept = earlier.Where(held => held.Session.KeyHolder?.Scheme != session.KeyHolder?.Scheme).Take(capacity - 1).ToList();
        foreach (var held in earlier.Except(kept)) await Store(context).End(held.Token);
        Write(context, [token, .. kept.Select(held => held.Token)], session.Lifetime);
    }

    /// <summary>Ends every session that opens the request's pages, and keeps those of other schemes.</summary>
    public async Task SignOut(HttpContext context)
    {
        var all = Held(context);
        var kept = all.FindAll(held => held.Commuter is null && held != context.Features.Get<HeldSession>());
        foreach (var held in all.Except(kept)) await Store(context).End(held.Token);
        if (kept is []) cookie.Take(context);
        else Write(context, [.. kept.Select(held => held.Token)]);
    }

    private static Sessions Store(HttpContext context) => context.RequestServices.GetRequiredService<Sessions>();

    private string[] Read(HttpContext context) => [.. (cookie.Read(context)?.Split(Separator) ?? []).Distinct().Take(capacity)];

    // A cookie with several sessions must outlive the longest of them.
    private void Write(HttpContext context, string[] tokens, Duration? lifetime = null) => cookie.Set(
        context, string.Join(Separator, tokens),
        (tokens is [_] && lifetime is { } own ? own : Session.CommuterLifetime).ToTimeSpan());

    /// <summary>Marks a route that a device fetches by itself, which must not keep a lost phone signed in.</summary>
    public sealed class Unattended;
}
