using System.Net;
using System.Threading.RateLimiting;

namespace KarmaLane.Web.Pages.SignIn;

/// <summary>How often one caller may ask this node to mail a link. The first burst is enough for an office.</summary>
internal sealed class LinkRequestLimit : IDisposable
{
    private readonly PartitionedRateLimiter<string> _buckets = PartitionedRateLimiter.Create<string, string>(
        caller => RateLimitPartition.GetTokenBucketLimiter(
            caller, static _ => new() { TokenLimit = 30, TokensPerPeriod = 2, ReplenishmentPeriod = TimeSpan.FromMinutes(1) }));

    public bool Admit(IPAddress? address)
    {
        // One subscriber has a whole /64 of IPv6.
        var bytes = (address is { IsIPv4MappedToIPv6: true } ? address.MapToIPv4() : address)?.GetAddressBytes() ?? [];
        using var lease = _buckets.AttemptAcquire(Convert.ToHexString(bytes, 0, Math.Min(bytes.Length, 8)));
        return lease.IsAcquired;
    }

    public void Dispose() => _buckets.Dispose();
}
