namespace KarmaLane.Audit.Log;

/// <summary>A log up to one checkpoint. The log only grows, so these stay one consistent snapshot while the scheme runs.</summary>
public interface IStoredLog
{
    string Checkpoint { get; }

    IAsyncEnumerable<StoredEntry> Entries(CancellationToken cancellation);

    /// <summary>The text of every page of lines, in order of entry and account.</summary>
    IAsyncEnumerable<byte[]> Pages(CancellationToken cancellation);
}
