using System.Net;
using System.Threading.RateLimiting;

namespace KarmaLane.Web.Access;

/// <summary>A bucket on this node for each key, and for each address that sends none. It holds ten seconds' worth.</summary>
internal sealed class RateLimits(WebSettings settings) : IDisposable
{
    private readonly PartitionedRateLimiter<(string Who, int PerSecond)> _buckets =
        PartitionedRateLimiter.Create<(string Who, int PerSecond), (string Who, int PerSecond)>(caller => RateLimitPartition.GetTokenBucketLimiter(
            caller,
            static caller => new() { TokensPerPeriod = caller.PerSecond, TokenLimit = 10 * caller.PerSecond, ReplenishmentPeriod = TimeSpan.FromSeconds(1) }));

    public bool Admit(Caller? caller, IPAddress? address)
    {
        if (settings.RateLimit is not { } rate) return true;
        using var lease = _buckets.AttemptAcquire(caller switch
        {
            null => ($"{address}", Math.Max(1, rate / 10)),
            { Role: Role.Commuter } => (caller.Id, Math.Max(1, rate / 100)),
            _ => (caller.Id, rate),
        });
        return lease.IsAcquired;
    }

    public void Dispose() => _buckets.Dispose();
}
