using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Tokens;

namespace KarmaLane.Web.Access;

/// <summary>
/// Says why the provider's tokens do not work, for whoever sets it up. Anyone can send a bad token, so each kind of line
/// comes at most once a minute. No line holds a subject or a name.
/// </summary>
internal sealed partial class ProviderLog(ILogger<ProviderLog> logger)
{
    private const long QuietMilliseconds = 60_000;
    private const int QuotedLength = 200;

    private readonly ConcurrentDictionary<string, long> _quietUntil = new();

    public void Unreachable(string address, Exception error)
    {
        var cause = error.GetBaseException();
        var status = cause.Data[HttpDocumentRetriever.StatusCode];
        if (IsDue(nameof(Unreachable))) LogUnreachable(address, status is null ? cause.Message : $"It answered {status}.");
    }

    public void TokenRefused(JsonWebToken token, Exception? failure, string? issuer, string? audience)
    {
        // Tokens expire all day long.
        if (failure is SecurityTokenExpiredException) return;
        var cause = failure?.GetType().Name ?? "";
        if (!IsDue(cause)) return;
        LogTokenRefused(cause, Quote(token.Issuer), Quote(string.Join(' ', token.Audiences)), Quote(issuer), Quote(audience));
    }

    public void SignInRefused(string error)
    {
        if (IsDue(nameof(SignInRefused))) LogSignInRefused(Quote(error));
    }

    public void NoSubject(string claim, IEnumerable<string> present)
    {
        if (IsDue(nameof(NoSubject))) LogNoSubject(Quote(claim), Quote(string.Join(' ', present)));
    }

    public void RolesElsewhere(string claim, string found)
    {
        if (IsDue(nameof(RolesElsewhere))) LogRolesElsewhere(Quote(claim), Quote(found));
    }

    private static string Quote(string? text) =>
        JsonSerializer.Serialize(text?.Length > QuotedLength ? text[..QuotedLength] : text);

    private bool IsDue(string kind)
    {
        var now = Environment.TickCount64;
        var until = _quietUntil.GetOrAdd(kind, now);
        return now >= until && _quietUntil.TryUpdate(kind, now + QuietMilliseconds, until);
    }

    [LoggerMessage(LogLevel.Warning, "Cannot use the city's provider at {Address}: {Cause}")]
    private partial void LogUnreachable(string address, string cause);

    [LoggerMessage(LogLevel.Warning, "A token was refused ({Cause}). It has issuer {Issuer} and audience {Audience}; "
        + "this node expects issuer {ExpectedIssuer} and audience {ExpectedAudience}")]
    private partial void LogTokenRefused(
        string cause, string issuer, string audience, string expectedIssuer, string expectedAudience);

    [LoggerMessage(LogLevel.Warning,
        "The city's provider did not complete a sign-in: {Error}. Check how the client is registered")]
    private partial void LogSignInRefused(string error);

    [LoggerMessage(LogLevel.Warning,
        "A token has no id in the claim {Claim}. Its claims are {Present}. Check --oidc-subject-claim")]
    private partial void LogNoSubject(string claim, string present);

    [LoggerMessage(LogLevel.Warning,
        "A token has no role in the claim {Claim}, but has one in {Found}. Check --oidc-roles-claim")]
    private partial void LogRolesElsewhere(string claim, string found);
}
