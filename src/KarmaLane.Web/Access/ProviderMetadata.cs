using System.Diagnostics;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace KarmaLane.Web.Access;

/// <summary>
/// The provider's addresses and signing keys. IdentityModel's own manager hides a failed refresh, so it cannot tell a forged
/// token from an outage. And it either fails the first token after a key rotation, or makes every token wait for a refresh.
/// </summary>
internal sealed class ProviderMetadata(OidcSettings oidc, ProviderLog log)
    : IConfigurationManager<OpenIdConnectConfiguration>, IDisposable
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromMinutes(15);

    // Anyone can send a token with a made-up key id, so a fetch that brought nothing new is not repeated at once.
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly HttpClient _http = new() { Timeout = TimeSpan.FromSeconds(5), MaxResponseContentBufferSize = 1 << 20 };
    private readonly Lock _lock = new();
    private Task<bool>? _fetch;
    private long _fetchedAt;
    private bool _broughtNews;

    public OpenIdConnectConfiguration? Known { get; private set; }

    public static RefusedException Unreachable() =>
        new(new Refusal(RefusalCode.Unavailable, "The city's sign-in cannot be reached just now."));

    public bool HasKey(string id) => Known?.SigningKeys.Any(key => key.KeyId == id) == true;

    public async Task<OpenIdConnectConfiguration> GetConfigurationAsync(CancellationToken cancel)
    {
        if (Known is null) await Refresh();
        else if (Stopwatch.GetElapsedTime(_fetchedAt) > MaxAge) RequestRefresh();
        return Known!;
    }

    public void RequestRefresh() => _ = StartFetch(skipPause: false);

    public async Task Refresh(bool skipPause = false)
    {
        if (!await StartFetch(skipPause)) throw Unreachable();
    }

    public void Dispose() => _http.Dispose();

    private Task<bool> StartFetch(bool skipPause)
    {
        lock (_lock)
        {
            if (_fetch is { IsCompleted: false }) return _fetch;
            var isDue = skipPause || _broughtNews || Stopwatch.GetElapsedTime(_fetchedAt) >= Pause;
            if (_fetch is null || isDue) _fetch = Task.Run(Fetch);
            return _fetch;
        }
    }

    /// <returns>Whether the provider answered.</returns>
    private async Task<bool> Fetch()
    {
        var address = $"{oidc.Authority.OriginalString.TrimEnd('/')}/.well-known/openid-configuration";
        var documents = new HttpDocumentRetriever(_http) { RequireHttps = !oidc.Authority.IsLoopback };
        _broughtNews = false;
        try
        {
            var fetched = await OpenIdConnectConfigurationRetriever.GetAsync(address, documents, CancellationToken.None);
            if (fetched.SigningKeys.Count == 0) throw new InvalidDataException("It lists no signing key.");
            _broughtNews = fetched.SigningKeys.Any(key => !HasKey(key.KeyId));
            Known = fetched;
            return true;
        }
        catch (Exception error)
        {
            log.Unreachable(address, error);
            return false;
        }
        finally
        {
            _fetchedAt = Stopwatch.GetTimestamp();
        }
    }
}
