using System.Net;
using System.Text;

namespace KarmaLane.Web.Pages.SignIn;

/// <summary>The call that redeems a code. The framework knows no Basic authentication, nor an outage from a refusal.</summary>
internal sealed class TokenEndpointHandler(OidcSettings oidc, ProviderMetadata provider, ProviderLog log)
    : DelegatingHandler(new SocketsHttpHandler { AllowAutoRedirect = false, UseCookies = false })
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    /// <summary>A provider that names no method takes Basic.</summary>
    public static bool TakesPostedSecret(ProviderMetadata provider) =>
        provider.Known!.TokenEndpointAuthMethodsSupported.Contains("client_secret_post");

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        if (oidc.ClientSecret is { } secret && !TakesPostedSecret(provider))
        {
            var credentials = $"{Uri.EscapeDataString(oidc.ClientId!)}:{Uri.EscapeDataString(secret)}";
            request.Headers.Authorization = new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(credentials)));
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        deadline.CancelAfter(Timeout);
        try
        {
            var response = await base.SendAsync(request, deadline.Token);
            var isOutage = response.StatusCode is >= HttpStatusCode.InternalServerError or HttpStatusCode.TooManyRequests;
            if (!isOutage) return response;
            response.Dispose();
            throw new HttpRequestException($"It answered {response.StatusCode}.");
        }
        catch (Exception error) when (!cancellationToken.IsCancellationRequested)
        {
            log.Unreachable($"{request.RequestUri}", error);
            throw ProviderMetadata.Unreachable();
        }
    }
}
