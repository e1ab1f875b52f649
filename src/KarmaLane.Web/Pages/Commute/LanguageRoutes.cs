using KarmaLane.People.Settings;

namespace KarmaLane.Web.Pages.Commute;

internal static class LanguageRoutes
{
    public static void MapLanguageChoice(this RouteGroupBuilder me) => me.MapForm("/language", Choose);

    /// <summary>The profile takes the choice to mail and other devices, and the cookie to the pages that know nobody.</summary>
    private static async Task<IResult> Choose(
        Form form, Visit visit, HttpContext context, Commuters roster, LanguageChoices choices)
    {
        var language = Language.Find(form[RequestLanguage.Field])
            ?? throw Explanation.Refuse(context, RefusalCode.InvalidRequest, form.L["That language is not offered."]);
        await choices.Choose(visit.Scheme.Id, await visit.AccountIn(roster), language);
        RequestLanguage.Remember(context, language);
        return View.Next(SignIn.SignInRoutes.Local(form["next"]) ?? visit.Scheme.Me());
    }
}
