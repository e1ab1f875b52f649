using System.Collections.Concurrent;
using System.Diagnostics;

namespace KarmaLane.Ledger.Books;

/// <summary>Opens a scheme's books for writing, to one writer at a time across the cluster.</summary>
public sealed class Bookkeeper(Database database, IClock clock)
{
    // Longer than a frozen node keeps a lock, and shorter than a proxy waits for an ordinary answer.
    private static readonly TimeSpan ShortWait = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LongWait = TimeSpan.FromMinutes(10);

    private static readonly Refusal Busy = Outage.Retry("The scheme is busy with other changes.");

    // Writers queue here, without a connection, so that one long settlement cannot drain the pool.
    private readonly ConcurrentDictionary<int, SemaphoreSlim> _queues = new();

    internal Task<OpenBooks> Open(int scheme) => Open(scheme, ShortWait, prepare: null);

    /// <summary>For work that is expected to take long: closing a day, a refund or an import.</summary>
    /// <param name="prepare">Slow work to do in the transaction before the lock is taken.</param>
    internal Task<OpenBooks> OpenPatiently(int scheme, Func<NpgsqlConnection, Task>? prepare = null) =>
        Open(scheme, LongWait, prepare);

    private async Task<OpenBooks> Open(int scheme, TimeSpan patience, Func<NpgsqlConnection, Task>? prepare)
    {
        var books = new OpenBooks(database.Context(), clock);
        try
        {
            if (prepare is not null) await prepare(await books.Connect());

            var waited = Stopwatch.StartNew();
            var turn = _queues.GetOrAdd(scheme, _ => new SemaphoreSlim(1));
            if (!await turn.WaitAsync(patience)) throw new RefusedException(Busy);

            await books.Lock(scheme, turn, patience - waited.Elapsed);
            return books;
        }
        catch
        {
            await books.DisposeAsync();
            throw;
        }
    }
}
