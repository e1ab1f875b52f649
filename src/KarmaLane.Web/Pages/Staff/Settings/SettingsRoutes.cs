using KarmaLane.People.Settings;
using KarmaLane.Web.Schemes;

namespace KarmaLane.Web.Pages.Staff.Settings;

internal static class SettingsRoutes
{
    public static void MapSettingsPage(this RouteGroupBuilder console)
    {
        console.MapPage<SettingsPage>("/settings");
        console.MapForm("/settings", Save);
    }

    private static async Task<IResult> Save(Form form, Visit visit, SettingsStore store)
    {
        form.Require("language", "joining", "staffKeys");
        if (form.Word<Joining>("joining") is not { } joining || !form.IsValid) return View.Of<SettingsPage>();

        var domains = form["mailDomains"]?.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);
        var settings = new SchemeSettings(form["contact"], form["language"]!, joining, domains, form["staffKeys"] == "yes");
        return form.Passes((await store.Put(visit, settings)).Refusal)
            ? View.Next(visit.Scheme.Console("/settings"), "The settings are saved.")
            : View.Of<SettingsPage>();
    }
}
