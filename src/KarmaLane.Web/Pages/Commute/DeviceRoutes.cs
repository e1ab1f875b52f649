namespace KarmaLane.Web.Pages.Commute;

internal static class DeviceRoutes
{
    public static void MapDevicesPage(this RouteGroupBuilder me)
    {
        me.MapPage<DevicesPage>("/devices");
        me.MapForm("/devices/{id:guid}/end", SignOut);
        me.MapForm("/keys/{key:guid}/end", Revoke);
        me.MapForm("/city-account", Link);
        me.MapForm("/city-account/end", Unlink);
    }

    private static async Task<IResult> SignOut(Guid id, Form form, Visit visit, Devices devices)
    {
        await devices.SignOut(visit.Scheme, visit.Commuter, id);
        return Back(visit, form.L["That device is signed out."]);
    }

    private static async Task<IResult> Revoke(Guid key, Form form, Visit visit, Devices devices)
    {
        await devices.Revoke(visit.Scheme, visit.Commuter, key);
        return Back(visit, form.L["It no longer works, and any device that used it is signed out."]);
    }

    // The browser holds both sessions, which is the proof that one person has both accounts.
    private static async Task<IResult> Link(Form form, HttpContext context, Visit visit, CityAccounts accounts)
    {
        if (SessionCookie.CitizenOf(context) is not { } citizen || citizen.Subject != form["subject"])
        {
            form.Passes(Refusal.Conflict(form.L["Sign in with your city account first."]));
        }
        else if (!await accounts.Link(visit.Scheme, visit.Commuter, citizen.Subject))
        {
            form.Passes(Refusal.Conflict(form.L["This city account already belongs to someone else in this scheme."]));
        }

        return form.IsValid ? Back(visit, form.L["You can now sign in with your city account."]) : View.Of<DevicesPage>();
    }

    private static async Task<IResult> Unlink(Form form, Visit visit, Commuters roster, CityAccounts accounts)
    {
        await accounts.Unlink(visit.Scheme, await roster.AccountOf(visit.Scheme, visit.Commuter));
        return Back(visit, form.L["That city account no longer opens your page."]);
    }

    private static IResult Back(Visit visit, string news) => View.Next(visit.Scheme.Me("/devices"), news);
}
