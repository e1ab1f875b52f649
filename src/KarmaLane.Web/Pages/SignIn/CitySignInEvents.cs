using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.IdentityModel.JsonWebTokens;

namespace KarmaLane.Web.Pages.SignIn;

/// <summary>Ends the framework's code flow in one of our own sessions, or in a refusal that a person can read.</summary>
internal sealed class CitySignInEvents(OidcSettings oidc, ProviderMetadata provider, CitizenReader citizens, ProviderLog log)
    : OpenIdConnectEvents
{
    public override Task RedirectToIdentityProvider(RedirectContext context)
    {
        context.ProtocolMessage.RedirectUri = Cookie.Origin(context.HttpContext) + CitySignIn.Callback;
        return Task.CompletedTask;
    }

    public override Task MessageReceived(MessageReceivedContext context)
    {
        // The handler looks only at the path. A request that matched no route has not been through the gate.
        if (context.HttpContext.GetEndpoint() is not RouteEndpoint) context.SkipHandler();
        return Task.CompletedTask;
    }

    public override Task AuthorizationCodeReceived(AuthorizationCodeReceivedContext context)
    {
        if (!TokenEndpointHandler.TakesPostedSecret(provider)) context.TokenEndpointRequest!.ClientSecret = null;
        return Task.CompletedTask;
    }

    public override async Task TokenResponseReceived(TokenResponseReceivedContext context)
    {
        // The handler by itself would take an unsigned token from the token endpoint.
        if (CityTokens.Parse(context.TokenEndpointResponse.IdToken) is not { } token)
        {
            log.SignInRefused("no signed ID token");
            throw Untrusted(context.HttpContext);
        }

        context.HttpContext.Features.Set(token);
        if (!provider.HasKey(token.Kid)) await provider.Refresh(skipPause: true);
    }

    public override async Task TicketReceived(TicketReceivedContext context)
    {
        var http = context.HttpContext;
        var token = http.Features.GetRequiredFeature<JsonWebToken>();
        var citizen = citizens.Read(token) ?? throw Failed(http, http.Language()["The city's sign-in did not say who you are."]);
        var next = SignInRoutes.Local(context.Properties!.GetString(CitySignIn.NextItem));
        var onward = await SignInRoutes.Start(http, new Session(null, citizen), next);
        await onward.ExecuteAsync(http);
        context.HandleResponse();
    }

    public override Task RemoteFailure(RemoteFailureContext context) => throw Explain(context.HttpContext, context.Failure!);

    private static RefusedException Failed(HttpContext http, string cause) =>
        Explanation.Refuse(http, RefusalCode.Forbidden, $"{cause} {http.Language()["Please sign in again."]}");

    private static RefusedException Untrusted(HttpContext http) =>
        Failed(http, http.Language()["The answer from the city's sign-in could not be trusted."]);

    private RefusedException Explain(HttpContext http, Exception failure)
    {
        if (failure is RefusedException refused) return refused;
        if (failure is AuthenticationFailureException)
        {
            return Failed(http, http.Language()["This sign-in took too long, or was begun in another browser."]);
        }

        if (http.Features.Get<JsonWebToken>() is { } token)
        {
            log.TokenRefused(token, failure, provider.Known?.Issuer, oidc.ClientId);
            return Untrusted(http);
        }

        // Only the code is logged, since the provider's description of it may name the person.
        var error = failure.Data["error"] as string ?? failure.GetType().Name;
        if (error == "access_denied") return Failed(http, http.Language()["The city's sign-in was cancelled or refused."]);
        log.SignInRefused(error);
        return error is "server_error" or "temporarily_unavailable"
            ? ProviderMetadata.Unreachable()
            : Failed(http, http.Language()["The city's sign-in did not confirm who you are."]);
    }
}
