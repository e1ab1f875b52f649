namespace KarmaLane.Web.Http;

internal static class RequestLanguage
{
    public static Language Language(this HttpContext context) =>
        context.Features.Get<Language>() ?? People.Languages.Language.English;
}
