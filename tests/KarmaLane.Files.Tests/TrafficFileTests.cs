using NodaTime;

namespace KarmaLane.Files.Tests;

public class TrafficFileTests
{
    private static readonly int[] Morning = [6, 7, 8, 9];

    [Theory]
    [InlineData("date_time,traffic_volume", "2017-03-14 0{0}:00:00,5545")]
    [InlineData("Timestamp,Volume", "2017-03-14T0{0}:00:00-05:00,\"5,545\"")]
    [InlineData("time;count", "14.03.2017 {0}:00;5.545")]
    [InlineData("date;vehicles", "14/03/17 0{0}h00;5\u00A0545,0")]
    [InlineData("Date Time,flow", "3/14/2017 {0}:00:00 AM,5545.0")]
    [InlineData("Date Time,flow", "\"Tue, March 14th, 2017 at {0} a.m.\",5.545E+03")]
    [InlineData("Date,Day,Hour,Count", "14-Mar-17,Tuesday,{0},5545")]
    [InlineData("Day,Hour,Count", "20170314,0{0}:00-0{0}:59,5545")]
    [InlineData("Date,Hour,Count", "42808,{0},5545")]
    public void Every_usual_spelling_reads_the_same(string header, string row)
    {
        var day = Assert.Single(TrafficFile.Read(Saved.Text($"{header}\n{Rows(row)}")).Days);

        Assert.Equal(new LocalDate(2017, 3, 14), day.Date);
        Assert.Equal([5545, 5545, 5545, 5545], day.Counts);
    }

    [Fact]
    public void Working_days_run_from_the_first_date_to_the_last_with_their_gaps()
    {
        var traffic = TrafficFile.Read(Saved.Text($"""
            time,volume,holiday
            {Rows("2017-03-02 0{0}:00,100,None")}
            2017-03-02 06:00,100,None
            2017-03-04 06:00,7,
            2017-03-06,1,Founders' Day
            2017-03-06 06:00,9,None
            2017-03-07 06:00,300,no
            2017-03-07 07:00,,no
            """));

        Assert.Equal(
            ["2: 100 100 100 100", "3:    ", "7: 300   "], traffic.Days.Select(day => $"{day.Date.Day}: {string.Join(' ', day.Counts)}"));
        Assert.Equal([new LocalDate(2017, 3, 6)], traffic.Holidays);
        Assert.Equal([200, 100, 100, 100], traffic.MeanCounts);
    }

    [Theory]
    [InlineData("13/03/2017 06:00,1", "2017-03-01")]
    [InlineData("01/13/2017 06:00,1", "2017-01-03")]
    public void One_row_anywhere_settles_the_order_of_day_and_month(string last, string expected) => Assert.Equal(
        expected, $"{TrafficFile.Read(Saved.Text($"time,volume\n{Rows("01/03/2017 0{0}:00,1")}\n{last}")).Days[0].Date:R}");

    [Fact]
    public void The_hour_that_the_clocks_repeat_may_have_two_counts() => Assert.Single(
        TrafficFile.Read(Saved.Text($"time,volume\n2017-11-05 01:00,5\n2017-11-05 01:00,6\n{Rows("2017-11-06 0{0}:00,1")}")).Days);

    [Theory]
    [InlineData("", "no counts")]
    [InlineData("01/03/2017 06:00,1", "Row 2: the date could be 2017-03-01 or 2017-01-03")]
    [InlineData("13/03/2017 06:00,1\n03/14/2017 06:00,1", "Rows 2 and 3 put day and month in opposite orders")]
    [InlineData("2017-03-01 06:00,1\n2017-03-01 06:00,2", "Row 3, column \"volume\": 2017-03-01 06:00 has 2 here but 1 in row 2")]
    [InlineData("2017-03-01 06:15,1", "must be on the hour")]
    [InlineData("06:00,1", "needs a date")]
    [InlineData("2017-02-30 06:00,1", "is not a date")]
    [InlineData("2017-03-01 06:00,-1", "whole number")]
    [InlineData("2017-03-01 06:00,12.5", "whole number")]
    [InlineData("2017-03-01 06:00,1", "No working day has a count for the hour from 07:00")]
    public void Counts_in_doubt_are_refused(string rows, string expected) =>
        Assert.Contains(expected, Saved.Refusal(() => TrafficFile.Read(Saved.Text($"time,volume\n{rows}"))).Message);

    [Fact]
    public void The_I94_counts_give_the_published_means_of_2017()
    {
        var lines = File.ReadLines(Checkout.PublicFile("data/i94-traffic.csv")).ToList();

        var year = TrafficFile.Read(Saved.Text(string.Join('\n', lines.Where(line => line.Contains(",2017-")).Prepend(lines[0]))));

        Assert.Equal([5570, 6232, 5704, 5050], year.MeanCounts.Select(mean => Math.Round(mean)));
        Assert.Equal(new LocalDate(2018, 9, 28), TrafficFile.Read(Saved.Text(string.Join('\n', lines))).Days[^1].Date);
    }

    private static string Rows(string row) => string.Join('\n', Morning.Select(hour => row.Replace("{0}", $"{hour}")));
}
