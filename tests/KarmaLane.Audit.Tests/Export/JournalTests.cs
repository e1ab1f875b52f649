using System.Diagnostics;
using System.Text;
using KarmaLane.Audit.Export;
using KarmaLane.Audit.Tests.City;

namespace KarmaLane.Audit.Tests.Export;

public class JournalTests
{
    [Fact]
    public async Task A_settlement_posts_each_net_amount_and_asserts_each_balance() => Assert.EndsWith(
        """
        2027-03-01 (4) settlement
            commuters:1  -9.000000 karma = 91.000000 karma  ; bid 30.000000 in am7, won, paid 18.000000, gained 9.000000
            commuters:2  9.000000 karma = 109.000000 karma  ; bid 10.000000 in am7, lost, paid 0.000000, gained 9.000000
            commuters:3  -9.000000 karma = 91.000000 karma  ; bid 25.000000 in am7, won, paid 18.000000, gained 9.000000
            commuters:4  9.000000 karma = 109.000000 karma  ; bid 18.000000 in am7, lost, paid 0.000000, gained 9.000000
            pool  0.000000 karma = 0.000000 karma

        """,
        await JournalOf(Stories.OneDay()));

    [Fact]
    public async Task Each_round_is_a_transaction_of_its_own()
    {
        var journal = await JournalOf(Stories.ThreeRounds().Shut(Stories.Settlement, "am7"));

        Assert.Contains("2027-03-01 (6) settlement of round noon\n", journal);
        Assert.Equal((0, ""), await Hledger(journal, "check", "ordereddates"));
    }

    [Fact]
    public async Task Hledger_checks_joins_leaves_refunds_adjustments_seasons_and_many_pages()
    {
        foreach (var city in new[] { Stories.Eventful(), Stories.OneSeason(), Stories.Crowded(600), new TestCity() })
        {
            Assert.Equal((0, ""), await Hledger(await JournalOf(city), "check", "ordereddates"));
        }
    }

    [Fact]
    public async Task Hledger_finds_the_same_supply()
    {
        var (_, balances) =
            await Hledger(await JournalOf(Stories.Eventful()), "balance", "--depth=1", "--no-total", "--format=%(account) %(total)");

        Assert.Equal("commuters 601.500001 karma\nissued -600.000000 karma\npool -1.500001 karma\n", balances);
    }

    [Fact]
    public async Task Hledger_refuses_a_balance_made_from_nothing()
    {
        var city = Stories.OneDay();
        city.Log.RewriteLines(Stories.Settlement, "2,am7,10,0,0,9,109.000001");

        var (code, output) = await Hledger(await JournalOf(city), "check");

        Assert.Equal(1, code);
        Assert.Contains("commuters:2", output);
    }

    [Theory]
    [InlineData("Sorry\n    commuters:1  5 karma\n    pool  -5 karma")]
    [InlineData("\r\ninclude missing.journal\ncomment")]
    [InlineData("date:soon, [2020-01-01] | Straße\u2028閉鎖")]
    public async Task A_reason_stays_text(string reason) => Assert.Equal(
        await Hledger(await JournalOf(Stories.Eventful()), "print"),
        await Hledger(await JournalOf(Stories.Eventful(reason)), "print"));

    private static async Task<string> JournalOf(TestCity city)
    {
        using var output = new ResponseStream();
        await JournalWriter.Write(output, city.Log, CancellationToken.None);
        return Encoding.UTF8.GetString(output.ToArray());
    }

    private static async Task<(int Code, string Output)> Hledger(string journal, params string[] arguments)
    {
        using var hledger = new Process();
        hledger.StartInfo = new(Installed.Program("hledger"), ["-f", "-", .. arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        hledger.Start();

        var output = Task.WhenAll(hledger.StandardOutput.ReadToEndAsync(), hledger.StandardError.ReadToEndAsync());
        await hledger.StandardInput.WriteAsync(journal);
        hledger.StandardInput.Close();
        await hledger.WaitForExitAsync();
        return (hledger.ExitCode, string.Concat(await output));
    }
}
