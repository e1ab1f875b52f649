using System.Runtime.CompilerServices;

namespace KarmaLane.Ledger.Log;

internal sealed class LogSnapshot(Database database, int scheme, long size, string checkpoint) : IStoredLog
{
    private const int RowsPerQuery = 128;

    public string Checkpoint => checkpoint;

    public async IAsyncEnumerable<StoredEntry> Entries([EnumeratorCancellation] CancellationToken cancellation)
    {
        for (var start = 0L; start < size; start += RowsPerQuery)
        {
            cancellation.ThrowIfCancellationRequested();
            var entries = await database.Work.Query(
                """
                SELECT body, salt_key, note FROM ledger.entries
                WHERE scheme_id = (SELECT @scheme) AND position >= @start AND position < @end ORDER BY position
                """,
                row => new StoredEntry(row.GetFieldValue<byte[]>(0), row.GetFieldValue<byte[]>(1), row.GetFieldValue<byte[]>(2)),
                new { scheme, start, end = Math.Min(start + RowsPerQuery, size) });
            foreach (var entry in entries) yield return entry;
        }
    }

    public async IAsyncEnumerable<byte[]> Pages([EnumeratorCancellation] CancellationToken cancellation)
    {
        for (var (entry, account) = (0L, 0); ;)
        {
            cancellation.ThrowIfCancellationRequested();
            var pages = await database.Work.Query(
                """
                SELECT entry, first_account, lines FROM ledger.line_pages
                WHERE scheme_id = (SELECT @scheme) AND (entry, first_account) > (@entry, @account) AND entry < @size
                ORDER BY entry, first_account LIMIT @RowsPerQuery
                """,
                row => (Entry: row.GetInt64(0), Account: row.GetInt32(1), Text: row.GetFieldValue<byte[]>(2)),
                new { scheme, entry, account, size, RowsPerQuery });
            foreach (var page in pages) yield return page.Text;
            if (pages.Count < RowsPerQuery) yield break;
            (entry, account, _) = pages[^1];
        }
    }
}
