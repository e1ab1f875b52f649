using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace KarmaLane.Web.Pages.SignIn;

/// <summary>OpenID Connect's code flow with PKCE, by the framework's handler.</summary>
internal static class CitySignIn
{
    public const string Callback = "/sign-in/callback";
    public const string NextItem = "next";

    private const string Scheme = OpenIdConnectDefaults.AuthenticationScheme;
    private const string CookiePrefix = "karmalane-city-";

    public static void AddCitySignIn(this IServiceCollection services, OidcSettings oidc)
    {
        services.AddSingleton<CitySignInEvents>().AddAuthentication().AddOpenIdConnect();
        services.AddOptions<OpenIdConnectOptions>(Scheme).Configure<ProviderMetadata, ProviderLog>((options, provider, log) =>
        {
            options.ConfigurationManager = provider;
            options.ClientId = oidc.ClientId;
            options.ClientSecret = oidc.ClientSecret;
            options.BackchannelHttpHandler = new TokenEndpointHandler(oidc, provider, log);
            options.EventsType = typeof(CitySignInEvents);

            // A browser sends no SameSite=Lax cookie with a form that the provider posts.
            options.ResponseType = OpenIdConnectResponseType.Code;
            options.ResponseMode = OpenIdConnectResponseMode.Query;
            options.PushedAuthorizationBehavior = PushedAuthorizationBehavior.Disable;
            options.DisableTelemetry = true;
            options.CallbackPath = Callback;
            options.RemoteSignOutPath = options.SignedOutCallbackPath = PathString.Empty;
            options.CorrelationCookie.Name = $"{CookiePrefix}state.";
            options.NonceCookie.Name = $"{CookiePrefix}nonce.";

            // The handler holds on to the keys from before it redeemed the code, and they may have been refreshed since.
            options.TokenValidationParameters.IssuerSigningKeyResolver = (_, _, _, _) => provider.Known!.SigningKeys;
            options.TokenValidationParameters.ClockSkew = CityTokens.ClockSkew;
        });
    }

    public static async Task<IResult> Begin(HttpContext context, string? next)
    {
        if (context.RequestServices.GetService<CitySignInEvents>() is null) throw NotSetUp(context);

        // Each attempt has cookies of its own, and enough abandoned ones would outgrow a proxy's limit on headers.
        var abandoned = context.Request.Cookies.Keys.Where(name => name.StartsWith(CookiePrefix, StringComparison.Ordinal));
        foreach (var name in abandoned) context.Response.Cookies.Delete(name);

        await context.ChallengeAsync(Scheme, new AuthenticationProperties { RedirectUri = "/", Items = { [NextItem] = next } });
        return View.Next(context.Response.Headers.Location.ToString());
    }

    public static RefusedException NotSetUp(HttpContext context) => Explanation.Refuse(
        context, RefusalCode.NotFound, context.Language()["This city has not set up sign-in with its own accounts."]);
}
