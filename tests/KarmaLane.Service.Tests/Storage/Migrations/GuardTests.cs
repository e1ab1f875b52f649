using Npgsql;

namespace KarmaLane.Service.Tests.Storage.Migrations;

/// <summary>Direct SQL, as the owner of the tables, on a scheme of three commuters whose first day has settled and been refunded.</summary>
public class GuardTests : OnSharedNode
{
    private const string Next = "(SELECT max(position) + 1 FROM ledger.entries WHERE scheme_id = @)";
    private const string Last = "(SELECT max(position) FROM ledger.entries WHERE scheme_id = @)";

    public static TheoryData<string, string> Forbidden => new()
    {
        { Entry("adjustment") + Post("(0, 0), (1, 5)"), "sum to zero" },
        { Entry("adjustment") + Post("(0, 4), (1, -5)"), "sum to zero" },
        { Entry("adjustment") + Post("(-1, -5), (0, 0), (1, 5)"), "exactly one endowment" },
        { Entry("join") + Post("(-1, -200000000), (0, 0), (4, 200000000)"), "exactly one endowment" },
        { Entry("join") + Post("(-1, -100000000), (0, 0), (1, 100000000)"), "posted once" },
        { Entry("adjustment") + Post("(1, -5), (2, 5)"), "include the pool" },
        { Entry("rules") + Post("(0, -5), (2, 5)"), "one entry that moves karma" },
        { Entry("adjustment") + Post("(0, 100000001), (3, -100000001)"), "no_negative_or_abandoned_balance" },
        { Entry("leave") + Post("(-1, 100000000), (0, -100000000), (3, 0)"), "no_negative_or_abandoned_balance" },
        { Entry("adjustment") + Post("(0, -5), (99, 5)"), "posted once" },
        { Entry("adjustment") + Post("(0, -5), (1, 2), (1, 3)"), "posted once" },
        { Post("(0, -5), (1, 5)"), "posted once" },
        { Entry("adjustment"), "has its postings" },
        { Entry("rules", $"{Next} + 1"), "no gap" },
        { Entry("settlement", day: Monday) + Post("(0, 0)"), "one_settlement_a_round" },
        { Entry("refund", day: Monday) + Post("(0, 0)"), "one_refund_an_auction" },
        { Entry("adjustment", day: Monday) + Post("(0, 0)"), "of the open day" },
        { Entry("settlement", day: "2027-03-03") + Post("(0, 0)"), "of the open day" },
        { Entry("refund") + Post("(0, 0)"), "of the open day" },
        { Entry("opening", day: Monday), "of the open day" },
        { Entry("capacity", day: Monday), "of the open day" },
        { Entry("closure", day: Monday), "of the open day" },
        { Entry("shutting"), "of the open day" },
        { Page(Last), "written in its transaction" },
        { Page(Next), "written in its transaction" },
        { Entry("rules") + Page($"{Last} - 3"), "written in its transaction" },
        { "UPDATE ledger.accounts SET balance = balance + 1 WHERE scheme_id = @ AND number = 1", "only by a posting" },
        { "UPDATE ledger.accounts SET balance = balance + 2 * number - 3 WHERE scheme_id = @ AND number IN (1, 2)", "only by a posting" },
        { "INSERT INTO ledger.accounts (scheme_id, number, balance, last_entry, enrolled) VALUES (@, 4, 1, 0, true)", "only by a posting" },
        { "DELETE FROM ledger.accounts WHERE scheme_id = @", "only by a posting" },
        { "TRUNCATE ledger.accounts", "only by a posting" },
        { "UPDATE ledger.postings SET amount = 0 WHERE scheme_id = @", "append-only" },
        { "DELETE FROM ledger.postings WHERE scheme_id = @", "append-only" },
        { "TRUNCATE ledger.postings", "append-only" },
        { "UPDATE ledger.entries SET body = '' WHERE scheme_id = @", "append-only" },
        { "DELETE FROM ledger.entries WHERE scheme_id = @", "append-only" },
        { "TRUNCATE ledger.entries", "append-only" },
        { "UPDATE ledger.line_pages SET lines = '' WHERE scheme_id = @", "append-only" },
        { "DELETE FROM ledger.line_pages WHERE scheme_id = @", "append-only" },
        { "TRUNCATE ledger.line_pages", "append-only" },
        { "DELETE FROM ledger.schemes WHERE id = @", "append-only" },
        { "UPDATE ledger.schemes SET endowment = 1 WHERE id = @", "endowment is fixed" },
    };

    [Theory, MemberData(nameof(Forbidden))]
    public async Task The_database_refuses(string sql, string rule)
    {
        var scheme = await Played();

        var refusal = await Assert.ThrowsAsync<PostgresException>(() => Run(scheme, sql));

        Assert.Contains(rule, refusal.MessageText);
        Assert.Equal([110m, 110m, 100m], await scheme.Balances());
    }

    [Fact]
    public async Task Sound_postings_are_let_through_and_move_the_balances()
    {
        var scheme = await Played();

        await Run(scheme, Entry("adjustment") + Post("(0, -5), (3, 5)"));

        Assert.Equal(100.000005m, await scheme.BalanceOf("c3"));
        Assert.Equal(0L, await Run(scheme, """
            SELECT count(*) FROM ledger.accounts
            WHERE scheme_id = @ AND balance <> (SELECT sum(amount) FROM ledger.postings WHERE scheme_id = @ AND account = number)
            """));
    }

    private static string Entry(string kind, string position = Next, string day = Tuesday) => $"""
        INSERT INTO ledger.entries (scheme_id, position, kind, day, auction, at, body, salt_key, note, subtrees)
        VALUES (@, {position}, '{kind}', '{day}', 'am8', now(), '', '', '', '');
        """;

    private static string Post(string accountsAndAmounts) => $"""
        INSERT INTO ledger.postings (scheme_id, entry, day, account, amount) SELECT @, {Last}, '{Monday}', * FROM (VALUES {accountsAndAmounts}) given;
        """;

    private static string Page(string entry) =>
        $"INSERT INTO ledger.line_pages (scheme_id, entry, first_account, last_account, root, lines) SELECT @, {entry}, 9, 9, '', ''";

    private Task<object?> Run(TestScheme scheme, string sql) => Node.Sql(sql.Replace("@", scheme.NumberInSql));

    private async Task<TestScheme> Played()
    {
        var scheme = await Node.NewScheme(commuters: 3);
        await scheme.Play(("c1", "am8", 30), ("c2", "am8", 20));
        await scheme.Operator.Post($"/days/{Monday}/auctions/am8/refund", new { reason = "A crash" }).Ok();
        return scheme;
    }
}
