using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.IdentityModel.JsonWebTokens;

namespace KarmaLane.Web.Access;

/// <summary>Bearer tokens from the city's OpenID Connect provider.</summary>
internal static class CityTokens
{
    private const string Scheme = JwtBearerDefaults.AuthenticationScheme;

    public static TimeSpan ClockSkew { get; } = TimeSpan.FromSeconds(30);

    public static void AddCityTokens(this IServiceCollection services, OidcSettings oidc)
    {
        services.AddSingleton(oidc).AddSingleton<ProviderLog>().AddSingleton<ProviderMetadata>().AddSingleton<CitizenReader>();
        services.AddAuthentication().AddJwtBearer();
        services.AddOptions<JwtBearerOptions>(Scheme).Configure<ProviderMetadata>((jwt, provider) =>
        {
            jwt.ConfigurationManager = provider;
            jwt.Audience = oidc.Audience;
            jwt.MapInboundClaims = false;
            jwt.TokenValidationParameters.ClockSkew = ClockSkew;
            jwt.Events.OnMessageReceived = message =>
            {
                // The middleware offers this handler every request, and one with a key must never wait for the provider.
                if (message.HttpContext.Features.Get<JsonWebToken>() is null) message.NoResult();
                return Task.CompletedTask;
            };
        });
    }

    /// <summary>Whom the token vouches for, or null. Refuses as unavailable if that takes a provider that is down.</summary>
    public static async ValueTask<Citizen?> Validate(HttpContext context, string bearer)
    {
        if (Parse(bearer) is not { } token) return null;
        var services = context.RequestServices;
        var provider = services.GetRequiredService<ProviderMetadata>();
        if (token.Kid != "" && !provider.HasKey(token.Kid)) await provider.Refresh();

        context.Features.Set(token);
        var result = await context.AuthenticateAsync(Scheme);
        if (result.Succeeded) return services.GetRequiredService<CitizenReader>().Read(token);

        var audience = services.GetRequiredService<OidcSettings>().Audience;
        services.GetRequiredService<ProviderLog>().TokenRefused(token, result.Failure, provider.Known?.Issuer, audience);
        return null;
    }

    /// <summary>The token, unchecked, or null if the text does not have the form of a signed one.</summary>
    public static JsonWebToken? Parse(string? text)
    {
        if (text.AsSpan().Count('.') != 2) return null;
        try
        {
            return new JsonWebToken(text) is { EncodedSignature.Length: > 0 } token ? token : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
