namespace KarmaLane.Web.Pages.Staff.Access;

internal static class KeyRoutes
{
    public static void MapKeyPages(this RouteGroupBuilder admin)
    {
        admin.MapPage<KeysPage>("/keys");
        admin.MapForm("/keys", Create);
        admin.MapForm("/keys/{key:guid}/revoke", Revoke);
    }

    private static async Task<IResult> Create(Form form, Visit visit, Keys keys)
    {
        form.Require("name", "role");
        if (form.Word<Role>("role") is not { } role || !form.IsValid) return View.Of<KeysPage>();
        var request = new KeyRequest(role, form["scheme"], null, form["name"]);
        var key = await form.Attempt(() => keys.Create(request, visit.Caller, form.Once()));
        if (key is not null) form.Values.Clear();
        return View.Of<KeysPage>().With(key);
    }

    private static async Task<IResult> Revoke(Guid key, Form form, Visit visit, Keys keys)
    {
        if ($"{key}" == visit.Caller.Id) form.Passes(Core.Refusal.Conflict("You are signed in with this key. Sign in with another before you revoke it."));
        return form.IsValid && form.Passes(await keys.Revoke(key, visit.Caller))
            ? View.Next("/console/keys", "The key is revoked, and its sessions have ended.")
            : View.Of<KeysPage>();
    }
}
