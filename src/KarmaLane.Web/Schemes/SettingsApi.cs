using KarmaLane.People.Settings;

namespace KarmaLane.Web.Schemes;

internal static class SettingsApi
{
    public static void MapSettings(this RouteGroupBuilder scheme)
    {
        var settings = scheme.MapGroup("/settings").WithTags("Schemes").Allow(Permission.Operate);
        settings.MapGet("", GetSettings).WithSummary("Get a scheme's contact, language, joining and rule on staff-made keys");
        settings.MapPut("", PutSettings).WithSummary("Replace a scheme's settings; a field that is left out takes its default");
    }

    public static Task<Outcome<SchemeSettings>> Put(this SettingsStore store, Visit visit, SchemeSettings settings) =>
        store.Put(visit.Scheme, settings, visit.Author, byAdmin: visit.Caller.Role == Role.Admin);

    private static Task<SchemeSettings> GetSettings(Visit visit, SettingsStore store) => store.Get(visit.Scheme.Id);

    private static async Task<Answer<SchemeSettings>> PutSettings(SchemeSettings settings, Visit visit, SettingsStore store) =>
        await store.Put(visit, settings);
}
