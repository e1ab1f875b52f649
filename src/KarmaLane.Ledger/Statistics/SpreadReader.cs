using System.Collections.Concurrent;

namespace KarmaLane.Ledger.Statistics;

/// <param name="Balances">Of enrolled commuters, lowest first.</param>
/// <param name="Wins">The wins of each commuter who bid in the last <paramref name="Days"/> days, fewest first.</param>
/// <param name="IsSample">Whether only some of the accounts were read.</param>
public sealed record Spread(IReadOnlyList<Karma> Balances, IReadOnlyList<int> Wins, int Days, bool IsSample);

/// <summary>How karma and wins are spread. A large scheme is sampled, so the cost does not grow with it.</summary>
public sealed class SpreadReader(Database database)
{
    private const int Days = 20;
    private const int Sample = 4_096;

    // Lines are stored in pages of neighbouring accounts, so wins are sampled in evenly spaced runs.
    private const int Runs = 16;

    private readonly ConcurrentDictionary<int, BackgroundResult<Kept>> _spreads = new();

    /// <summary>A sample is drawn in the background, and this is null until there is one for the last settlement.</summary>
    public async Task<Spread?> Of(SchemeState scheme)
    {
        int last;
        await using (var context = database.Context())
        {
            last = await context.LastAccount(scheme.Id);
        }

        var spread = _spreads.GetOrAdd(scheme.Id, _ => new());
        if (last <= Sample) return (await spread.Await(IsFresh, Find)).Spread;
        if (spread.Peek(IsFresh, Find) is not { Spread.IsSample: true } latest) return null;
        return latest.Scheme.Revision.Epoch == scheme.Revision.Epoch && latest.Scheme.FirstUnsettled >= scheme.FirstUnsettled
            ? latest.Spread
            : null;

        bool IsFresh(Kept kept) => kept.Scheme.Revision.Covers(scheme.Revision) && kept.LastAccount >= last;

        async Task<Kept> Find() => new(scheme, last, await Read(scheme.Id, last, scheme.Rules.RoundsADay()));
    }

    private static int[] EvenlySpaced(int count, int last) =>
        [.. Enumerable.Range(0, count).Select(step => 1 + (int)((long)step * last / count))];

    private async Task<Spread> Read(int scheme, int last, int roundsADay)
    {
        await using var context = database.Context();
        var accounts = EvenlySpaced(Math.Min(last, Sample), last);
        var balances = await context.Accounts
            .Where(account => account.SchemeId == scheme && account.Enrolled && accounts.Contains(account.Number))
            .Select(account => account.Balance).ToListAsync();
        var settled = await context.Settlements(scheme).NewestFirst().Take(Days * roundsADay)
            .Select(entry => new { entry.Position, entry.Day }).ToListAsync();
        var (entries, days) = (settled.Select(entry => entry.Position).ToArray(), settled.DistinctBy(entry => entry.Day).Count());

        var (starts, length) = last > Sample ? (EvenlySpaced(Runs, last), Sample / Runs) : ([1], last);
        var (wins, parser) = (new Dictionary<int, int>(), new LineParser());
        foreach (var start in starts)
        {
            var pages = await database.Work.Query(
                """
                SELECT lines FROM unnest(@entries) settlement (position) CROSS JOIN LATERAL (
                    SELECT lines, last_account FROM ledger.line_pages
                    WHERE scheme_id = @scheme AND entry = position AND first_account < @start + @length
                    ORDER BY first_account DESC LIMIT @most) page
                WHERE last_account >= @start
                """,
                row => row.GetFieldValue<byte[]>(0),
                new { scheme, entries, start, length, most = (length / LinePage.Capacity) + 2 });
            foreach (var line in pages.SelectMany(page => parser.ParsePage(page)))
            {
                if (line.Auction is null || line.Account < start || line.Account >= start + length) continue;
                wins[line.Account] = wins.GetValueOrDefault(line.Account) + (line.Won ? 1 : 0);
            }
        }

        return new Spread(
            [.. balances.Order().Select(micro => new Karma(micro))], [.. wins.Values.Order()], days, last > Sample);
    }

    private sealed record Kept(SchemeState Scheme, int LastAccount, Spread Spread);
}
