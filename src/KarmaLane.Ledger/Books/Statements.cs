using System.Text.Json.Serialization;
using KarmaLane.Storage;

namespace KarmaLane.Ledger.Books;

/// <param name="Date">The day that it concerns: for a refund, the day refunded.</param>
public sealed record Movement(
    long Entry, Instant At, LocalDate Date, string Kind, string? Auction, Karma? Bid, bool? Won,
    Karma Paid, Karma Gained, Karma Balance, string? Reason)
{
    /// <summary>Of a settlement, where its day names rounds.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Round { get; init; }
}

public sealed class Statements(Database database)
{
    /// <summary>What has happened to one account, newest first.</summary>
    public async Task<Page<Movement>> Of(SchemeState scheme, int account, int limit, long? before)
    {
        List<Movement> movements = [];
        var cursor = before ?? long.MaxValue;
        while (movements.Count <= limit)
        {
            // A page whose range covers the account need not hold it, so this may take several reads.
            var wanted = Math.Min(2 * (limit + 1), 500);
            var rows = await database.Work.Query(
                """
                WITH covering AS MATERIALIZED (
                    SELECT scheme_id, entry, lines FROM ledger.line_pages
                    WHERE int8range(scheme_id * 4294967296 + first_account, scheme_id * 4294967296 + last_account, '[]')
                          @> @scheme * 4294967296 + @account)
                SELECT entry, at, day, kind, auction, note, lines, round
                FROM (SELECT * FROM covering WHERE entry < @cursor ORDER BY entry DESC LIMIT @wanted) page
                CROSS JOIN LATERAL (
                    SELECT * FROM ledger.entries WHERE scheme_id = page.scheme_id AND position = entry LIMIT 1) entries
                ORDER BY entry DESC
                """,
                row => (Entry: row.GetInt64(0), Movement: Read(row, account)),
                new { scheme = scheme.Id, account, cursor, wanted });
            movements.AddRange(rows.Select(row => row.Movement).OfType<Movement>());
            if (rows.Count < wanted) break;
            cursor = rows[^1].Entry;
        }

        return Page.Of(movements, limit, movement => $"{movement.Entry}");
    }

    private static Movement? Read(NpgsqlDataReader row, int account)
    {
        if (row.GetFieldValue<byte[]>(6).LineOf(account) is not { } line) return null;

        var hasBid = line.Auction is not null;
        return new Movement(
            row.GetInt64(0), row.GetFieldValue<Instant>(1), row.GetFieldValue<LocalDate>(2), row.GetString(3),
            line.Auction ?? row.Optional<string>(4), hasBid ? line.Bid : null, hasBid ? line.Won : null,
            line.Paid, line.Gained, line.Balance, Note.Parse(row.GetFieldValue<byte[]>(5)).Reason)
        {
            Round = row.Optional<string>(7),
        };
    }
}
