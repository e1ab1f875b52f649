namespace KarmaLane.Service.Tests.Web.Reports;

public class ReportTests : OnSharedNode
{
    [Fact]
    public async Task The_roster_report_runs_no_formula_and_imports_unchanged()
    {
        var scheme = await Node.NewScheme();
        await scheme.Operator.Put("/commuters/007", new { name = "=1+1", plates = new[] { "AB-1", "CD-2" } }).Ok();

        var report = await scheme.Operator.Get("/reports/roster.csv").Ok();

        Assert.Contains("'=1+1", report.Text);
        Assert.Equal("1", (await scheme.Import(report.Text).Ok())["unchanged"]);
    }

    [Fact]
    public async Task The_days_and_a_statement_are_reported_row_by_row()
    {
        var scheme = await Node.NewScheme(commuters: 2);
        await scheme.Play(("c1", "am8", 30), ("c2", "am8", 20));
        await scheme.Play();
        await scheme.Adjust("c1", -5).Ok();

        Assert.Equal($"{Monday},am8,1,2,1,20.000000,20.000000,2,10.000000,0.000000", await Row("/reports/days.csv", 2));
        Assert.Equal($"{Monday},settlement,am8,30.000000,true,20.000000,10.000000,90.000000,", await Row("/commuters/c1/statement.csv", 2));
        var newest = await scheme.App.Get("/commuters/c1/statement?limit=1").Ok();
        var older = await scheme.App.Get($"/commuters/c1/statement?after={newest["next"]}").Ok();
        Assert.Equal(
            ["adjustment 85.000000 A dispute", "settlement 90.000000 ", "join 100.000000 "],
            newest.Items.Concat(older.Items).Select(each => $"{each["kind"]} {each["balance"]} {each["reason"]}"));

        async Task<string> Row(string path, int row) => (await scheme.Operator.Get(path).Ok()).Text.Split("\r\n")[row];
    }
}
