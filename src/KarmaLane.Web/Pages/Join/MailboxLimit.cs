using System.Threading.RateLimiting;
using KarmaLane.People.Newcomers;

namespace KarmaLane.Web.Pages.Join;

/// <summary>How often this node writes to one stranger's mailbox, whoever asks and however it is spelled.</summary>
internal sealed class MailboxLimit : IDisposable
{
    private readonly PartitionedRateLimiter<string> _buckets = PartitionedRateLimiter.Create<string, string>(
        mailbox => RateLimitPartition.GetTokenBucketLimiter(
            mailbox, static _ => new() { TokenLimit = 3, TokensPerPeriod = 1, ReplenishmentPeriod = TimeSpan.FromHours(1) }));

    public bool Admit(string address)
    {
        using var lease = _buckets.AttemptAcquire(Mailbox.Of(address));
        return lease.IsAcquired;
    }

    public void Dispose() => _buckets.Dispose();
}
