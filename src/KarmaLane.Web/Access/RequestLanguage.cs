using KarmaLane.People.Settings;

namespace KarmaLane.Web.Access;

/// <summary>The language of a page: the commuter's own, then the browser's, then the scheme's. The rest is in English.</summary>
internal static class RequestLanguage
{
    /// <summary>The name of a choice, in a query and in a form.</summary>
    public const string Field = "language";

    private static readonly Cookie Choice = new("karmalane-language");

    /// <summary>A request that is refused at the gate has no visit, so there only the browser is asked.</summary>
    public static Language Language(this HttpContext context) => context.Features.Get<Language>()
        ?? (context.IsTranslated() ? OfBrowser(context) : null)
        ?? People.Languages.Language.English;

    /// <summary>An address that matches no route may be anyone's slip.</summary>
    public static bool IsTranslated(this HttpContext context) => context.GetEndpoint() is not RouteEndpoint
        || Audience.Of(context) == Audience.Anyone
        || Audience.Of(context)?.Cookie == SessionCookie.Commuter;

    public static void UseLanguages(this IApplicationBuilder app) => app.Use(async (context, next) =>
    {
        if (context.IsTranslated())
        {
            if (Find(context.Request.Query[Field]) is { } chosen) Remember(context, chosen);
            if (context.Features.Get<Visit>() is { SchemeExists: true } visit) context.Features.Set(await Of(visit, context));
        }

        await next(context);
    });

    public static void Remember(HttpContext context, Language language) =>
        Choice.Set(context, language.Code, TimeSpan.FromDays(365));

    private static async Task<Language?> Of(Visit visit, HttpContext context)
    {
        var choices = context.RequestServices.GetRequiredService<LanguageChoices>();
        var own = Audience.Of(context) == Audience.Commuter && visit is { HasCaller: true, Caller.Commuter: { } commuter }
            ? await choices.OfCommuter(visit.Scheme.Id, commuter)
            : null;
        return own ?? OfBrowser(context) ?? await choices.OfScheme(visit.Scheme.Id);
    }

    private static Language? OfBrowser(HttpContext context) =>
        Find(context.Request.Query[Field]) ?? Find(Choice.Read(context)) ?? Accepted(context.Request).FirstOrDefault();

    private static IEnumerable<Language> Accepted(HttpRequest request) =>
        from range in request.GetTypedHeaders().AcceptLanguage
        where range.Quality is not 0
        orderby range.Quality ?? 1 descending
        let tag = range.Value.ToString()
        let language = Find(tag) ?? Find(tag.Split('-')[0])
        where language is not null
        select language;

    private static Language? Find(string? code) => People.Languages.Language.Find(code);
}
