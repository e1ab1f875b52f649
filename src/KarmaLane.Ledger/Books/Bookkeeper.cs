using System.Collections.Concurrent;
using KarmaLane.Core;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;
using NodaTime;

namespace KarmaLane.Ledger.Books;

/// <summary>Opens a scheme's books for writing, to one writer at a time across the cluster.</summary>
public sealed class Bookkeeper(Database database, SchemeCache schemes, IClock clock)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    // Writers queue here, without a connection, so that one long settlement cannot drain the pool.
    private readonly ConcurrentDictionary<int, SemaphoreSlim> _queues = new();

    /// <param name="prepare">Slow work to do in the transaction before the lock is taken.</param>
    internal async Task<OpenBooks> Open(int scheme, Func<Npgsql.NpgsqlConnection, Task>? prepare = null)
    {
        var books = new OpenBooks(database.Context(), clock);
        try
        {
            if (prepare is not null) await prepare(await books.Connect());
            var turn = _queues.GetOrAdd(scheme, _ => new SemaphoreSlim(1));
            if (!await turn.WaitAsync(Patience))
            {
                throw new RefusedException(new Refusal(RefusalCode.Unavailable, "The scheme is busy with other changes. Send the same request again shortly."));
            }

            await books.Lock(scheme, turn, schemes);
            return books;
        }
        catch
        {
            await books.DisposeAsync();
            throw;
        }
    }
}
