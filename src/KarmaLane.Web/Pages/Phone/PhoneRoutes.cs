using KarmaLane.People.Push;

namespace KarmaLane.Web.Pages.Phone;

/// <summary>What makes a commuter's pages an app on their phone: a manifest, and pushes.</summary>
internal static class PhoneRoutes
{
    private static readonly int[] IconSizes = [192, 512];

    public static void MapPhonePages(this RouteGroupBuilder pages)
    {
        // Browsers fetch a manifest without cookies.
        pages.MapGet("/schemes/{scheme}/app.webmanifest", Manifest).Allow(Permission.Public);

        var me = pages.MapGroup("/schemes/{scheme}/me").Allow(Permission.Commute).WithMetadata(Audience.Commuter);
        me.MapForm("/push", Subscribe);
        me.MapForm("/push/off", Unsubscribe);
    }

    /// <summary>Empty for a request that carries a key in place of a cookie.</summary>
    public static string SessionOf(HttpContext context) => context.Features.Get<HeldSession>()?.Token ?? "";

    private static IResult Manifest(Visit visit) => Results.Json(
        new
        {
            id = visit.Scheme.Me(),
            name = visit.Scheme.Rules.Name,
            start_url = visit.Scheme.Me(),

            // Signing in again must not leave the app, which on an iPhone has cookies of its own.
            scope = "/",
            display = "standalone",
            theme_color = "#0b312c",
            background_color = "#f3f5f3",
            icons = IconSizes.Select(size => new
            {
                src = AssetRoutes.AddressOf($"icon-{size}.png"),
                sizes = $"{size}x{size}",
                type = "image/png",
                purpose = "any maskable",
            }),
        },
        contentType: "application/manifest+json");

    private static async Task<IResult> Subscribe(
        Form form, Visit visit, HttpContext context, Commuters roster, Enrolment enrolment, PushSubscriptions subscriptions)
    {
        var (L, me) = (context.Language(), (await roster.Get(visit.Scheme, visit.Commuter)).Value);
        var browser = new BrowserSubscription(form["endpoint"] ?? "", form["p256dh"] ?? "", form["auth"] ?? "");
        if (await subscriptions.Add(visit.Scheme, me.Account, SessionOf(context), browser) is { } refusal)
        {
            var message = L["Notifications cannot go to this browser ({0}). Choose e-mail, or another browser.", refusal.Field];
            throw Explanation.Refuse(context, refusal.Code, message);
        }

        // With no message chosen, nothing would ever come.
        if (me is { Notify: Notify.Off, Remind: false })
        {
            await enrolment.Put(visit.Scheme, me.Id, new CommuterChange { Notify = Notify.All }, author: null);
        }

        return View.Next(visit.Scheme.Me("/messages"), L["Notifications are on for this device."]);
    }

    private static async Task<IResult> Unsubscribe(
        Visit visit, HttpContext context, Commuters roster, PushSubscriptions subscriptions)
    {
        var L = context.Language();
        await subscriptions.Remove(visit.Scheme, await roster.AccountOf(visit.Scheme, visit.Commuter), SessionOf(context));
        return View.Next(visit.Scheme.Me("/messages"), L["Notifications are off for this device."]);
    }
}
