namespace KarmaLane.People.Push;

/// <summary>Where pushes may go. A commuter's browser gives the address, so only browsers' own services count.</summary>
/// <param name="StandIn">For tests: a push service on loopback. No option sets it.</param>
public sealed record PushEndpoints(Uri? StandIn = null)
{
    private const int LongestUrl = 2_000;

    // Chrome and its kin, and Firefox, have one host each. Safari and Edge have many.
    private static readonly string[] Hosts = ["fcm.googleapis.com", "jmt17.google.com", "updates.push.services.mozilla.com"];
    private static readonly string[] Domains = [".push.apple.com", ".notify.windows.com"];

    public bool Allows(string endpoint)
    {
        if (endpoint.Length > LongestUrl || endpoint.AsSpan().ContainsAnyExceptInRange('!', '~')) return false;
        if (!Uri.TryCreate(endpoint, UriKind.Absolute, out var url) || url.UserInfo != "") return false;
        if (StandIn?.IsBaseOf(url) == true) return true;
        if (url is not { Scheme: "https", IsDefaultPort: true, HostNameType: UriHostNameType.Dns }) return false;
        return Hosts.Contains(url.Host) || Array.Exists(Domains, domain => url.Host.EndsWith(domain, StringComparison.Ordinal));
    }
}
