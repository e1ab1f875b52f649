using CsCheck;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Files.Tests;

public class PassagesFileTests
{
    private static readonly LocalDate Day = new(2027, 3, 1);
    private static readonly AuctionRules Night = new("night", "Night", new(22, 0), new(2, 0), 1, 1);

    [Theory]
    [InlineData("2027-03-01T19:05:00Z")]
    [InlineData("2027-03-01 20:05:00.000+01")]
    [InlineData("2027-03-02T00:35+05:30")]
    [InlineData("20270301T190500Z")]
    [InlineData("2027-03-01 13:05")]
    [InlineData("01/03/2027 13:05")]
    [InlineData("3/1/2027 1:05 PM")]
    [InlineData("1 Mar 2027 13:05:00")]
    [InlineData("46447.545138889")]
    [InlineData("13:05")]
    public void A_time_with_no_offset_is_local_and_one_with_no_date_is_on_the_day(string time) => Assert.Equal(
        [new Passage(2, Instant.FromUtc(2027, 3, 1, 19, 5), "ab 123", null)], Read($"Time,Licence plate,Tag\n{time},ab 123,"));

    [Fact]
    public void Any_local_time_reads_in_any_spelling() => Gen.Select(
        Gen.Int[0, 20_000], Gen.Int[4 * 3600, 86_399],
        Gen.OneOf("uuuu-MM-dd'T'HH:mm:ss", "d/M/uuuu H:mm:ss", "MM/dd/uuuu h:mm:ss tt", "dd.MM.uu HH:mm:ss", "ddd d MMM uuuu HH:mm:ss"))
        .Holds(written =>
        {
            var local = new LocalDateTime(2000, 1, 1, 0, 0).PlusDays(written.Item1).PlusSeconds(written.Item2);

            var passage = Assert.Single(
                PassagesFile.Read(Saved.Text($"time,tag\n{local.ToString(written.Item3, null)},T"), Saved.Rules, local.Date));

            Assert.Equal(local, passage.At.InZone(Saved.Rules.TimeZone).LocalDateTime);
        });

    [Fact]
    public void One_order_of_day_and_month_holds_for_the_whole_file() => Assert.Equal(
        [Instant.FromUtc(2027, 3, 1, 13, 0), Instant.FromUtc(2027, 1, 3, 13, 0)],
        Read("date,time,tag\n01/03/2027,07:00,T1\n03/01/2027,07:00,T2").Select(passage => passage.At));

    [Fact]
    public void The_good_rows_come_first_and_then_every_bad_one_is_listed()
    {
        var seen = new List<int>();
        var csv = "time,plate,tag\n25:00,A1,\n07:00,A1,\n07:00,,\n2027-03-01,A1,\n05/06/2027 07:00,A1,\n07:00,,??";

        var refusal = Assert.Throws<Core.RefusedException>(() =>
            seen.AddRange(PassagesFile.Read(Saved.Text(csv), Saved.Rules, Day).Select(passage => passage.Row))).Refusal;

        Assert.Equal([3], seen);
        Assert.Equal([(2, "time"), (4, "plate"), (5, "time"), (6, "time"), (7, "tag")], refusal.Rows!.Select(each => (each.Row, each.Column)));
    }

    [Theory]
    [InlineData("23:30", "03-01 23:30")]
    [InlineData("00:00", "03-02 00:00")]
    [InlineData("01:59", "03-02 01:59")]
    [InlineData("02:00", "03-01 02:00")]
    [InlineData("2027-03-01 01:00", "03-01 01:00")]
    public void A_bare_time_is_on_the_next_date_where_a_window_passes_midnight(string time, string expected)
    {
        var rules = Saved.Rules with { Auctions = [Night] };

        var passage = Assert.Single(PassagesFile.Read(Saved.Text($"time,tag\n{time},T"), rules, Day));

        Assert.Equal(expected, $"{passage.At.InZone(rules.TimeZone).LocalDateTime:MM-dd HH:mm}");
    }

    [Fact]
    public void A_bare_time_in_windows_of_two_dates_needs_the_lanes_own_window()
    {
        const string Csv = "time,tag\n01:30,T";
        var rules = Saved.Rules with { Auctions = [Night, Night with { Id = "early", From = new(1, 0) }] };

        var times = from lane in rules.Auctions
                    select PassagesFile.Read(Saved.Text(Csv), rules, Day, rules.WindowOn(Day, lane)).Single().At;

        Assert.Equal([Instant.FromUtc(2027, 3, 2, 7, 30), Instant.FromUtc(2027, 3, 1, 7, 30)], times);
        Assert.Contains("add the date", Saved.Refusal(() => PassagesFile.Read(Saved.Text(Csv), rules, Day).ToList()).Message);
    }

    private static List<Passage> Read(string csv) => [.. PassagesFile.Read(Saved.Text(csv), Saved.Rules, Day)];
}
