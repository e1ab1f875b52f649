using KarmaLane.Ledger.Freshness;

namespace KarmaLane.Web.Days;

/// <summary>Lets any number of listeners share one look at the database, a few times a second, and only while someone listens.</summary>
internal sealed class RevisionWatch(RevisionReader revisionReader)
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(250);

    private readonly Lock _gate = new();
    private Task<Revisions>? _next;

    public Task<Revisions> Next()
    {
        lock (_gate) return _next is { IsCompleted: false } ? _next : _next = Look();
    }

    private async Task<Revisions> Look()
    {
        await Task.Delay(Period);
        return await revisionReader.Read();
    }
}
