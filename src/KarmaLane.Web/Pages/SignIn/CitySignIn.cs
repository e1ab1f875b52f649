using System.Buffers.Text;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using KarmaLane.Core;
using KarmaLane.Ledger.Access;
using KarmaLane.Web.Access;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace KarmaLane.Web.Pages.SignIn;

/// <summary>
/// OpenID Connect's code flow, with PKCE. The state, nonce and verifier are all derived from one secret in a cookie, so
/// any node can finish what another began. ASP.NET's own handler would need a key ring shared between nodes for that.
/// </summary>
internal sealed partial class CitySignIn(WebSettings settings, IOptionsMonitor<JwtBearerOptions> tokens, ILogger<CitySignIn> logger)
{
    public const string Callback = "/sign-in/callback";

    private OidcSettings Oidc => settings.Oidc is { ClientId: not null } oidc
        ? oidc
        : throw new RefusedException(Refusal.NotFound("This city has not set up sign-in with its own accounts."));

    private JwtBearerOptions Provider => tokens.Get(JwtBearerDefaults.AuthenticationScheme);

    public async Task<IResult> Begin(HttpContext context, string? next)
    {
        var secret = Tokens.New();
        var request = new Dictionary<string, string?>
        {
            ["client_id"] = Oidc.ClientId,
            ["response_type"] = "code",
            ["scope"] = "openid profile",
            ["redirect_uri"] = Cookie.Origin(context) + Callback,
            ["state"] = Tokens.Derive(secret, "state"),
            ["nonce"] = Tokens.Derive(secret, "nonce"),
            ["code_challenge"] = Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes(Tokens.Derive(secret, "verifier")))),
            ["code_challenge_method"] = "S256",
        };
        Cookie.CitySignIn.Set(context, $"{secret} {next}", TimeSpan.FromMinutes(15));
        return View.Next(QueryHelpers.AddQueryString((await Discover(context)).AuthorizationEndpoint, request));
    }

    public async Task<(Citizen Citizen, string Next)> Finish(HttpContext context, string? code, string? state)
    {
        var oidc = Oidc;
        if (Cookie.CitySignIn.Take(context)?.Split(' ', 2) is not [var secret, var next] || state != Tokens.Derive(secret, "state"))
        {
            throw Failed("This sign-in took too long, or was begun in another browser.");
        }

        if (code is null) throw Failed("The city's sign-in was cancelled or refused.");
        var provider = await Discover(context);
        var checks = new TokenValidationParameters
        {
            ValidIssuer = provider.Issuer,
            ValidAudience = oidc.ClientId,
            IssuerSigningKeys = provider.SigningKeys,
            ClockSkew = Provider.TokenValidationParameters.ClockSkew,
        };
        var token = await new JsonWebTokenHandler().ValidateTokenAsync(await Redeem(context, provider, code, Tokens.Derive(secret, "verifier")), checks);
        if (token.Exception is SecurityTokenSignatureKeyNotFoundException) Provider.ConfigurationManager!.RequestRefresh();
        if (token.IsValid && new ClaimsPrincipal(token.ClaimsIdentity) is var person
            && person.FindFirstValue("nonce") == Tokens.Derive(secret, "nonce")
            && (person.FindFirstValue("azp") ?? oidc.ClientId) == oidc.ClientId
            && person.FindFirstValue("sub") is { Length: > 0 } subject && Text.FaultInLine(subject) is null)
        {
            return (CityTokens.CitizenOf(person, oidc), next);
        }

        LogRefused(token.Exception?.GetType().Name ?? "its nonce, party or subject is wrong");
        throw Failed("The answer from the city's sign-in could not be trusted.");
    }

    private static RefusedException Failed(string cause) => new(new Refusal(RefusalCode.Forbidden, $"{cause} Please sign in again."));

    private async Task<OpenIdConnectConfiguration> Discover(HttpContext context)
    {
        try
        {
            return await Provider.ConfigurationManager!.GetConfigurationAsync(context.RequestAborted);
        }
        catch (InvalidOperationException error)
        {
            throw Unreachable(error);
        }
    }

    /// <returns>The ID token.</returns>
    private async Task<string> Redeem(HttpContext context, OpenIdConnectConfiguration provider, string code, string verifier)
    {
        var fields = new Dictionary<string, string>
        {
            ["grant_type"] = "authorization_code",
            ["code"] = code,
            ["code_verifier"] = verifier,
            ["redirect_uri"] = Cookie.Origin(context) + Callback,
            ["client_id"] = Oidc.ClientId!,
        };
        using var request = new HttpRequestMessage(HttpMethod.Post, provider.TokenEndpoint);
        if (Oidc.ClientSecret is { } clientSecret)
        {
            // A provider that names no method takes the basic one.
            var basic = $"{Uri.EscapeDataString(Oidc.ClientId!)}:{Uri.EscapeDataString(clientSecret)}";
            if (provider.TokenEndpointAuthMethodsSupported.Contains("client_secret_post")) fields["client_secret"] = clientSecret;
            else request.Headers.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(basic)));
        }

        request.Content = new FormUrlEncodedContent(fields);
        try
        {
            using var response = await Provider.Backchannel.SendAsync(request, context.RequestAborted);
            if (response.IsSuccessStatusCode && await response.Content.ReadFromJsonAsync<JsonElement>() is { ValueKind: JsonValueKind.Object } answer
                && answer.TryGetProperty("id_token", out var token))
            {
                return token.ToString();
            }

            LogRefused($"the token endpoint answered {response.StatusCode}, with no ID token");
            throw Failed("The city's sign-in did not confirm who you are.");
        }
        catch (Exception error) when (error is HttpRequestException or JsonException)
        {
            throw Unreachable(error);
        }
    }

    private RefusedException Unreachable(Exception error)
    {
        LogRefused(error.GetBaseException().Message);
        return new(new Refusal(RefusalCode.Unavailable, "The city's sign-in cannot be reached just now."));
    }

    [LoggerMessage(LogLevel.Warning, "A sign-in through the city's provider failed: {Cause}")]
    private partial void LogRefused(string cause);
}
