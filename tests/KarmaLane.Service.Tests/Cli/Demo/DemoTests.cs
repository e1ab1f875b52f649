using System.Text.RegularExpressions;
using KarmaLane.Cli.Embedded;

namespace KarmaLane.Service.Tests.Cli.Demo;

public class DemoTests(Postgres postgres)
{
    [Fact]
    public async Task The_demo_conserves_karma_beats_a_lottery_and_can_be_run_twice()
    {
        var folder = postgres.NewFolder();
        for (var run = 0; run < 2; run++)
        {
            var output = await Executable.Succeeds(null, "demo", "--days", "2", "--data", folder, "--exit");

            Assert.Matches(@"= (\d+\.0{6}), of \1 issued", output);
            Assert.Matches(@"Efficiency: (0\.9\d\d|1\.000) with karma, against 0\.5", output);
            Assert.Contains("curl", output);
            Assert.Matches(@"(?s)The first admin key: kl_.*Conservation", output);
        }
    }

    [Theory]
    [InlineData("signing.key", "a signing key")]
    [InlineData("postgres/PG_VERSION", "a database")]
    public async Task An_installations_folder_is_refused_and_left_as_it_was(string file, string finding)
    {
        var folder = postgres.NewFolder();
        Directory.CreateDirectory($"{folder}/postgres");
        File.WriteAllText($"{folder}/{file}", "15\n");

        var exit = await Executable.Karmalane(null, "demo", "--days", "1", "--data", folder, "--exit");

        Assert.Equal(1, exit.Code);
        Assert.StartsWith($"{folder} holds {finding}, which the demo did not make.", exit.Error);
        Assert.Equal(["postgres", file], Directory.GetFileSystemEntries(folder, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(folder, path)).Order());
    }

    [Fact]
    public async Task A_demos_folder_that_has_gained_another_scheme_is_refused()
    {
        var (folder, scheme) = (postgres.NewFolder(), "");
        File.WriteAllText($"{folder}/made-by-demo", "");
        await using (var server = await EmbeddedPostgres.Start(folder, default))
        {
            await using var node = new TestNode(postgres) { Database = server.ConnectionString };
            await node.InitializeAsync();
            await node.NewScheme();
            scheme = (string?)await node.Sql("SELECT slug FROM ledger.schemes");
            File.Copy($"{node.Folder}/signing.key", $"{folder}/signing.key");
        }

        var exit = await Executable.Karmalane(null, "demo", "--days", "1", "--data", folder, "--exit");

        Assert.StartsWith($"{folder} holds the scheme {scheme}, which the demo did not make.", exit.Error);
        await using var again = await EmbeddedPostgres.Start(folder, default);
        Assert.Equal(scheme, await Postgres.Run(again.ConnectionString, "SELECT string_agg(slug, ' ') FROM ledger.schemes"));
    }

    [Fact]
    public async Task On_counted_traffic_each_days_bidders_number_that_days_count()
    {
        var traffic = Path.Combine(postgres.NewFolder(), "counts.csv");
        File.WriteAllLines(traffic, [
            "holiday,date_time,traffic_volume",
            "None,2027-03-01 06:00,10", "None,2027-03-01 06:00,10", "None,2027-03-01 07:00,20", "None,2027-03-01 08:00,30", "None,2027-03-01 09:00,40",
            "Feast,2027-03-02 00:00,1",
            "None,2027-03-03 06:00,15", "None,2027-03-03 07:00,25", "None,2027-03-03 09:00,45"]);

        var output = await Executable.Succeeds(null, "demo", "--traffic", traffic, "--days", "2", "--exit");

        Assert.Equal(["2027-03-01 100", "2027-03-03 115"], Regex.Matches(output, @"(?m)^\s+(2027\S+)\s+(\d+)").Select(row => $"{row.Groups[1]} {row.Groups[2]}"));
        Assert.Contains("use the mean (1): 2027-03-03 08:00", output);
    }
}
