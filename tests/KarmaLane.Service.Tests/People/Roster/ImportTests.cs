using System.Text;

namespace KarmaLane.Service.Tests.People.Roster;

public class ImportTests : OnSharedNode
{
    private const string Roster = "id,name,plate,auction,urgency\n007,Zoë Müller,AB-123-CD,am7,0.75\n1042,Sam O'Neil,KL-555,,";

    [Fact]
    public async Task An_import_is_previewed_applied_and_repeated_and_removes_nobody()
    {
        var scheme = await Node.NewScheme(commuters: 1);

        Assert.Equal("2 0 0", Counts(await scheme.Import(Roster, "?dryRun=true").Ok()));
        Assert.Single(await scheme.Balances());
        Assert.Equal("2 0 0", Counts(await scheme.Import(Roster).Ok()));
        var checkpoint = await scheme.Public.Get("/audit/checkpoint");
        Assert.Equal("0 0 2", Counts(await scheme.Import(Roster).Ok()));
        Assert.Equal("0 1 1", Counts(await scheme.Import(Roster.Replace("Sam", "Samuel")).Ok()));

        Assert.Equal(checkpoint.Text, (await scheme.Public.Get("/audit/checkpoint")).Text);
        Assert.Equal(["c1 ", "007 Zoë Müller", "1042 Samuel O'Neil"], (await scheme.Operator.Get("/commuters").Ok()).Items.Select(each => $"{each["id"]} {each["name"]}"));
        Assert.Equal("""{"auction":"am7","urgency":0.75}""", (await scheme.App.Get("/commuters/007/plan").Ok()).Json["fri"]!.ToJsonString());
    }

    [Fact]
    public async Task A_roster_as_an_office_saves_it_gives_the_same_commuters()
    {
        var scheme = await Node.NewScheme();
        await scheme.Import(Roster).Ok();
        var saved = "Staff list\r\n\r\nURGENCY;Licence plate;Desk;Auction;Full name;ID\r\n0,75;AB-123-CD;4;AM7;Zoë Müller;007\r\n;;;;;\r\n;KL-555;9;;Sam O'Neil;1042\r\n";

        foreach (var bytes in (byte[][])[Encoding.Latin1.GetBytes(saved), [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(saved)]])
        {
            Assert.Equal("0 0 2", Counts(await scheme.Operator.Post("/commuters/import", bytes).Ok()));
        }
    }

    [Fact]
    public async Task Every_bad_row_is_listed_and_nothing_is_imported()
    {
        var scheme = await Node.NewScheme();
        await scheme.Import(Roster).Ok();

        var refusal = await scheme.Import("id,plate,auction,urgency\na,N-1,,\nb,n 1,,\nc,ab123cd,,\na,,,\nd,,pm5,1\ne,,am7,7").Refused(400, "invalid_request", "Nothing was imported");

        Assert.Equal(["3 plate", "4 plate", "5 id", "6 auction", "7 urgency"], refusal.Json["errors"]!.AsArray().Select(row => $"{row!["row"]} {row["column"]}"));
        Assert.Equal(2, (await scheme.Balances()).Length);
    }

    [Fact]
    public async Task Two_commuters_can_swap_plates_and_a_leaver_can_return_in_one_file()
    {
        var scheme = await Node.NewScheme(commuters: 1);
        await scheme.Import(Roster).Ok();
        await scheme.Adjust("c1", -30).Ok();
        await scheme.Operator.Delete("/commuters/c1").Ok();

        Assert.Equal("1 2 0", Counts(await scheme.Import("id,plate\n007,KL-555\n1042,AB-123-CD\nc1,").Ok()));

        Assert.Equal(70, await scheme.BalanceOf("c1"));
        await scheme.Play();
        Assert.Equal("true", (await scheme.Operator.Get($"/days/{Monday}/auctions/am7/access?plate=kl555").Ok())["allowed"]);
        await scheme.Audit();
    }

    [Theory]
    [InlineData(""), InlineData("name\nZoë"), InlineData("PK\u0003\u0004 not a workbook"), InlineData("id\n\"never closed")]
    public async Task A_file_that_is_no_roster_is_refused(string file) => await (await Node.NewScheme()).Import(file).Refused(400, "invalid_request");

    [Fact]
    public async Task A_file_past_the_limit_is_refused_before_it_is_sent()
    {
        using var huge = new StreamContent(Stream.Null) { Headers = { ContentLength = (256 << 20) + 1 } };

        await (await Node.NewScheme()).Operator.Send("POST", "/commuters/import", huge, ("Expect", "100-continue")).Refused(413, "too_large", "256 MiB");
    }

    [Fact]
    public async Task An_import_neither_reveals_nor_undoes_a_commuters_own_plan()
    {
        var scheme = await Node.NewScheme();
        await scheme.Import(Roster).Ok();
        var own = await scheme.App.Put("/commuters/007/plan", "mon tue wed thu fri".Split(' ').ToDictionary(day => day, _ => new { auction = "am7", urgency = 0.5 })).Ok();

        Assert.Equal("0 1 1", Counts(await scheme.Import(Roster.Replace("0.75", "0.5"), "?dryRun=true").Ok()));
        Assert.Equal("0 0 2", Counts(await scheme.Import(Roster).Ok()));
        Assert.Equal(own.Text, (await scheme.App.Get("/commuters/007/plan").Ok()).Text);
    }

    private static string Counts(Reply report) => $"{report["added"]} {report["updated"]} {report["unchanged"]}";
}
