using System.Text;

namespace KarmaLane.Ledger.Log;

/// <summary>Reads entries' lines from the pages that they are stored in.</summary>
internal static class LineQueries
{
    private const int PagesPerQuery = 64;

    public static Line? LineOf(this byte[] lines, int account)
    {
        ReadOnlySpan<byte> page = lines;
        var prefix = Encoding.ASCII.GetBytes(FormattableString.Invariant($"{account},"));
        foreach (var line in page.Split((byte)'\n'))
        {
            if (page[line].StartsWith(prefix)) return new LineParser().Parse(page[line]);
        }

        return null;
    }

    public static IQueryable<LinePageRow> PagesOf(this LedgerContext context, int scheme, long entry) =>
        context.LinePages.Where(page => page.SchemeId == scheme && page.Entry == entry);

    /// <summary>The page on which an account's line would stand.</summary>
    public static Task<LinePageRow?> PageFor(this LedgerContext context, int scheme, long entry, int account) =>
        context.PagesOf(scheme, entry).Where(page => page.FirstAccount <= account)
            .OrderByDescending(page => page.FirstAccount).FirstOrDefaultAsync();

    public static Task<long?> SettlementPosition(this LedgerContext context, int scheme, DayRound round) =>
        context.Settlements(scheme).In(round).Select(entry => (long?)entry.Position).SingleOrDefaultAsync();

    public static async Task<Line?> LineIn(this LedgerContext context, int scheme, DayRound round, int account) =>
        await context.SettlementPosition(scheme, round) is { } entry && await context.PageFor(scheme, entry, account) is { } page
            ? page.Lines.LineOf(account)
            : null;

    /// <summary>An entry's pages in order, from the one that starts at <paramref name="firstAccount"/>.</summary>
    public static async IAsyncEnumerable<byte[]> ReadPages(
        this LedgerContext context, int scheme, long entry, int firstAccount = 0)
    {
        while (true)
        {
            var pages = await context.PagesOf(scheme, entry).Where(page => page.FirstAccount >= firstAccount)
                .OrderBy(page => page.FirstAccount).Take(PagesPerQuery).ToListAsync();
            foreach (var page in pages) yield return page.Lines;
            if (pages.Count < PagesPerQuery) yield break;
            firstAccount = pages[^1].LastAccount + 1;
        }
    }

    public static async IAsyncEnumerable<Line> ReadLines(this LedgerContext context, int scheme, long entry, int afterAccount = 0)
    {
        var parser = new LineParser();
        var first = afterAccount == 0 ? 0 : (await context.PageFor(scheme, entry, afterAccount))?.FirstAccount ?? 0;
        await foreach (var page in context.ReadPages(scheme, entry, first))
        {
            foreach (var line in parser.ParsePage(page).Where(line => line.Account > afterAccount)) yield return line;
        }
    }

    /// <summary>The accounts that won in a settlement, by auction and in rising order.</summary>
    public static ValueTask<ILookup<string?, int>> WinnersIn(this LedgerContext context, int scheme, long entry) =>
        context.ReadLines(scheme, entry).Where(line => line.Won).ToLookupAsync(line => line.Auction, line => line.Account);
}
