using KarmaLane.Ledger.Freshness;

namespace KarmaLane.Web.Pages.SignIn;

internal static class SignInRoutes
{
    public static void MapSignIn(this RouteGroupBuilder pages)
    {
        var routes = pages.MapGroup("").Allow(Permission.Public).WithMetadata(Audience.Anyone);
        routes.MapPage<SignInPage>("/sign-in");
        routes.MapForm("/sign-in", WithKey);
        routes.MapLinkRequests();

        // Mail and chat programs fetch a link to preview it, so only the button on its page uses it up.
        routes.MapPage<LinkPage>("/sign-in/link");
        routes.MapForm("/sign-in/link", WithLink);
        routes.MapGet("/sign-in/city", (string? next, HttpContext context) => CitySignIn.Begin(context, Local(next)));

        // Where the city's sign-in is set up, its handler answers first. The route gives it a permission and error pages.
        routes.MapGet(CitySignIn.Callback, IResult (HttpContext context) => throw CitySignIn.NotSetUp(context));
        routes.MapForm("/console/sign-out", SignOut).WithMetadata(Audience.Staff);
        routes.MapForm("/schemes/{scheme}/me/sign-out", SignOut).WithMetadata(Audience.Commuter);
    }

    /// <summary>The address if it is a path on this site, so that signing in never leads elsewhere.</summary>
    public static string? Local(string? address) =>
        address is ['/', not ('/' or '\\'), ..] and { Length: < 1_000 } && !address.AsSpan().ContainsAnyExceptInRange('!', '~') ? address : null;

    private static async Task<IResult> WithKey(Form form, HttpContext context, RevisionReader revisionReader, KeyValidator keys)
    {
        var holder = form["key"] is { } key ? await keys.Find(key, await revisionReader.Read()) : null;
        if (holder?.Role is Role.Admin or Role.Operator or Role.Auditor or Role.Commuter) return await Start(context, new Session(holder, null), Local(form["next"]));
        form.Fault("key", holder is null
            ? form.L["This key is not known, or has been revoked."]
            : form.L["This key is for a program, and opens no pages."]);
        return View.Of<SignInPage>();
    }

    private static async Task<IResult> WithLink(Form form, HttpContext context, Sessions sessions) =>
        await sessions.UseLink(form["token"] ?? "") is { } session ? await Start(context, session, next: null) : View.Of<LinkPage>(StatusCodes.Status410Gone);

    public static async Task<IResult> Start(HttpContext context, Session session, string? next)
    {
        var device = DeviceName.Of(context.Request.Headers.UserAgent.ToString());
        var token = await context.RequestServices.GetRequiredService<Sessions>().Start(session, device);
        var (isCommuter, isStaff) = (session.IsCommuter, session.IsStaff);
        if (isCommuter) await SessionCookie.Commuter.Add(context, token, session);
        if (isStaff) await SessionCookie.Staff.Add(context, token, session);

        // Sent back to a page that this session does not open, they would only be asked to sign in again.
        if (next is not null && !(next.Split('?')[0].Split('/') is ["", "schemes", _, "me" or "join", ..] ? isCommuter : isStaff))
        {
            var noRole = context.Language()["You are signed in, but the city has given you no staff role."];
            if (session.Citizen is not null) throw Explanation.Refuse(context, RefusalCode.Forbidden, noRole);
            next = null;
        }

        return View.Next(next ?? (isStaff ? "/console" : session.KeyHolder is { } holder ? $"/schemes/{holder.Scheme}/me" : "/"));
    }

    private static async Task<IResult> SignOut(HttpContext context)
    {
        await Audience.Of(context)!.Cookie!.SignOut(context);
        return View.Next("/sign-in", context.Language()["You have signed out."]);
    }
}
