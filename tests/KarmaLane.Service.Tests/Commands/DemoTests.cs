using System.Text.RegularExpressions;

namespace KarmaLane.Service.Tests.Commands;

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
        }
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
