using System.Text.RegularExpressions;

namespace KarmaLane.People.Push;

/// <summary>Where pushes may go. A commuter's browser gives the address, so only browsers' own services count.</summary>
/// <param name="StandIn">For tests: a push service on loopback. No option sets it.</param>
public sealed partial record PushEndpoints(Uri? StandIn = null)
{
    private const int LongestUrl = 2_000;

    public bool Allows(string endpoint)
    {
        if (endpoint.Length > LongestUrl || endpoint.AsSpan().ContainsAnyExceptInRange('!', '~')) return false;
        if (!Uri.TryCreate(endpoint, UriKind.Absolute, out var url) || url.UserInfo != "") return false;
        if (StandIn?.IsBaseOf(url) == true) return true;
        return url is { Scheme: "https", IsDefaultPort: true } && ServiceHost().IsMatch(url.Host);
    }

    // Those of Chrome and its kin, Firefox, Safari and Edge.
    [GeneratedRegex(
        @"^(fcm\.googleapis\.com|jmt[0-9]+\.google\.com|"
        + @"[a-z0-9-]+\.(push\.services\.mozilla|push\.apple|notify\.windows)\.com)\z")]
    private static partial Regex ServiceHost();
}
