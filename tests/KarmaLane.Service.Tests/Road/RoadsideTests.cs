namespace KarmaLane.Service.Tests.Road;

public class RoadsideTests : OnSharedNode
{
    private const string Lane = $"/days/{Monday}/auctions/am7";

    [Theory]
    [InlineData("plate=ab 123cd", true)]
    [InlineData("plate=XY-99-ZZ", true)]
    [InlineData("tag=00451", true)]
    [InlineData("plate=00451", false)]
    [InlineData("plate=LOSER-1", false)]
    [InlineData("plate=LATER-1", false)]
    [InlineData("plate=UNKNOWN", false)]
    public async Task Only_this_lanes_winners_are_allowed(string query, bool allowed) =>
        Assert.Equal(allowed, (bool)(await (await Settled()).Get($"{Lane}/access?{query}").Ok()).Json["allowed"]!);

    [Fact]
    public async Task The_permits_name_vehicles_and_nobody() =>
        Assert.Equal("plate,tag\r\nAB-123-CD,\r\nXY-99-ZZ,\r\n,00451\r\n", (await (await Settled()).Get($"{Lane}/permits").Ok()).Text);

    [Fact]
    public async Task Passages_show_which_permits_were_used_and_who_drove_without_one()
    {
        var report = await (await Settled()).Post($"{Lane}/passages", "time,plate\n07:05,xy99zz\n2027-03-01T13:30:00Z,LOSER-1\n09:00,LATE-9").Ok();

        Assert.Equal("""[{"plates":["AB-123-CD","XY-99-ZZ"],"tag":null}]""", report.Json["used"]!.ToJsonString());
        Assert.Equal("""[{"plates":[],"tag":"00451"}]""", report.Json["unused"]!.ToJsonString());
        Assert.Equal("LOSER-1", $"{Assert.Single(report.Json["withoutPermit"]!.AsArray())!["plate"]}");
        Assert.Equal("1", report["outsideWindow"]);
    }

    private async Task<Api> Settled()
    {
        var scheme = await Node.NewScheme();
        await scheme.Import("id,plate,tag\nc1,AB-123-CD; XY-99-ZZ,\nc2,,00451\nc3,LOSER-1,\nc4,LATER-1,").Ok();
        await scheme.Play(("c1", "am7", 3), ("c2", "am7", 2), ("c3", "am7", 1), ("c4", "am8", 1));
        return await scheme.As("roadside");
    }
}
