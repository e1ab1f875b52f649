using System.IO.Compression;
using System.Text;
using KarmaLane.Audit.Receipts;
using KarmaLane.Audit.Tests.City;
using static KarmaLane.Audit.Tests.City.TestCity;

namespace KarmaLane.Audit.Tests.Log;

public class FormatVersionTests
{
    private static readonly Dictionary<string, Func<TestCity, TestCity>> Changes = new()
    {
        ["nothing"] = city => city,
        ["a window to midnight"] = city => city.Amend(RulesOf(Scheme with { Auctions = [new("a", Capacity: 1)] })),
        ["a window past midnight"] = city =>
            city.Amend(RulesOf(Scheme with { Auctions = [new("a", null, new(22, 0), new(2, 0), 1)] })),
        ["rounds"] = city => city.Amend(RulesOf(Scheme with { Rounds = [new("am", Cutoff: new(5, 0))] })),
        ["a last day"] = city => city.Amend(RulesOf(Scheme with { LastDay = city.Day })),
        ["a closure"] = city => city.Close(new(city.Day, city.Day, null, 0)),
        ["a shut lane"] = city => city.Shut(Stories.Settlement, "am8"),
    };

    [Theory]
    [InlineData("nothing", 1)]
    [InlineData("a window to midnight", 1)]
    [InlineData("a window past midnight", 2)]
    [InlineData("rounds", 2)]
    [InlineData("a last day", 2)]
    [InlineData("a closure", 2)]
    [InlineData("a shut lane", 2)]
    public async Task An_export_declares_the_lowest_version_that_holds_it(string change, int version)
    {
        var log = Changes[change](Stories.Eventful()).Log;

        using var zip = new ZipArchive(new MemoryStream(await log.Export()));
        using var format = new StreamReader(zip.GetEntry("format.txt")!.Open());

        Assert.Equal($"KarmaLane audit export, version {version}\n", format.ReadToEnd());
        Assert.Equal(1, log.ReceiptFor(Stories.Settlement, 1).Version);
        Assert.Null(await log.Fault());
    }

    [Fact]
    public void A_rounds_receipt_is_of_version_2_and_names_the_round()
    {
        var log = Stories.ThreeRounds().Log;

        var receipt = log.ReceiptFor(6, 4);
        var result = ReceiptVerifier.Verify(Encoding.UTF8.GetString(receipt.ToBytes()), log.Key).Value;

        Assert.Equal(2, receipt.Version);
        Assert.Contains("On 2027-03-01, in round noon, account 4 bid 50", result.InWords());
    }
}
