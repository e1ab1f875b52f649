using Microsoft.AspNetCore.Antiforgery;

namespace KarmaLane.Web.Pages.Forms;

/// <summary>The framework's anti-forgery tokens, each good only for the session that it was made in.</summary>
internal static class FormTokens
{
    public const string Field = "antiforgery";

    public static void AddFormTokens(this IServiceCollection services)
    {
        services.AddSingleton<IAntiforgeryAdditionalDataProvider, SessionBinding>();
        services.AddAntiforgery(tokens =>
        {
            tokens.FormFieldName = Field;
            tokens.HeaderName = null;
            tokens.Cookie.Name = "karmalane-forms";

            // The pages' content security policy already forbids all framing.
            tokens.SuppressXFrameOptionsHeader = true;
        });
    }

    public static string? Token(HttpContext context) => Antiforgery(context).GetAndStoreTokens(context).RequestToken;

    public static async Task Validate(HttpContext context)
    {
        if (await Antiforgery(context).IsRequestValidAsync(context)) return;
        var language = context.Language();
        var cause = language[
            "This form is out of date, or came from another site, so nothing was done. Go back, reload the page and try again."];
        var needs = language["The pages need cookies, and an address that begins with https."];
        throw Explanation.Refuse(context, RefusalCode.InvalidRequest, $"{cause} {needs}");
    }

    private static IAntiforgery Antiforgery(HttpContext context) => context.RequestServices.GetRequiredService<IAntiforgery>();

    private sealed class SessionBinding : IAntiforgeryAdditionalDataProvider
    {
        public string GetAdditionalData(HttpContext context) =>
            Audience.Of(context)?.Cookie?.Token(context) is { } session ? Tokens.Derive(session, "form") : "";

        public bool ValidateAdditionalData(HttpContext context, string additionalData) =>
            additionalData == GetAdditionalData(context);
    }
}
