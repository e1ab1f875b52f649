using KarmaLane.Files;

namespace KarmaLane.Web.Reports;

internal static class CsvReports
{
    /// <summary>A row for each auction on each settled day.</summary>
    public static Download Report(this DayHistory days, SchemeState scheme) => Csv(
        scheme, $"{scheme.Slug}-days.csv",
        ["date", "auction", "capacity", "bidders", "winners", "price", "day_paid", "day_recipients", "day_dividend", "day_pool"],
        from day in Page.All(after => days.List(scheme, Limits.Page, Paging.AfterRound(after)))
        where day.Status == DayStatus.Settled
        from auction in day.Auctions
        select new object?[]
        {
            day.Date, auction.Id, auction.Capacity, auction.Bidders, auction.Winners, auction.Price,
            day.Paid, day.Recipients, day.Dividend, day.Pool, day.Round,
        });

    /// <summary>It can be edited and imported again. Plans are left out, since their urgencies are private.</summary>
    public static Download Report(this Commuters commuters, SchemeState scheme) => Csv(
        $"{scheme.Slug}-roster.csv",
        ["id", "name", "email", "plate", "tag", "account", "strategy", "balance"],
        from each in Page.All(after => commuters.List(scheme, Limits.Page, Paging.After<int>(after) ?? 0))
        select new object?[] { each.Id, each.Name, each.Email, string.Join("; ", each.Plates), each.Tag, each.Account, each.Strategy.ToWord(), each.Balance });

    public static Download Report(this Statements statements, SchemeState scheme, int account) => Csv(
        scheme, $"{scheme.Slug}-statement-{account}.csv",
        ["date", "kind", "auction", "bid", "won", "paid", "gained", "balance", "reason"],
        from each in Page.All(after => statements.Of(scheme, account, Limits.Page, Paging.After<long>(after))).Reverse()
        select new object?[]
        {
            each.Date, each.Kind, each.Auction, each.Bid, each.Won, each.Paid, each.Gained, each.Balance, each.Reason, each.Round,
        });

    /// <summary>Each row ends with its round. That column is left out of the files of a scheme that has none.</summary>
    private static Download Csv(SchemeState scheme, string name, string[] header, IAsyncEnumerable<object?[]> rows) =>
        scheme.HasRounds ? Csv(name, [.. header, "round"], rows) : Csv(name, header, rows.Select(row => row[..^1]));

    private static Download Csv(string name, string[] header, IAsyncEnumerable<object?[]> rows) =>
        new(Download.Csv, name, (output, stop) => CsvReport.Write(output, header, rows, stop));
}
