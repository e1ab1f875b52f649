using CsCheck;
using KarmaLane.Core.Schemes;
using NodaTime;
using NodaTime.Text;
using static KarmaLane.Core.Tests.Given;

namespace KarmaLane.Core.Tests.Schemes;

public class CalendarTests
{
    [Theory]
    [InlineData("America/Chicago", "2027-03-01", "05:00", "2027-03-01T11:00:00Z")]
    [InlineData("Asia/Kathmandu", "2027-03-01", "05:00", "2027-02-28T23:15:00Z")]
    [InlineData("Pacific/Kiritimati", "2027-03-01", "05:00", "2027-02-28T15:00:00Z")]
    public void The_cutoff_is_local_time(string zone, string date, string cutoff, string instant) => AssertCutoff(zone, date, cutoff, instant);

    [Theory]
    [InlineData("America/Chicago", "2027-03-14", "02:30", "2027-03-14T08:00:00Z")]
    [InlineData("Australia/Lord_Howe", "2023-10-01", "02:15", "2023-09-30T15:30:00Z")]
    [InlineData("America/Sao_Paulo", "2017-10-15", "00:00", "2017-10-15T03:00:00Z")]
    [InlineData("Pacific/Apia", "2011-12-30", "05:00", "2011-12-30T10:00:00Z")]
    public void A_skipped_time_means_the_first_instant_after_the_gap(string zone, string date, string cutoff, string instant) =>
        AssertCutoff(zone, date, cutoff, instant);

    [Theory]
    [InlineData("America/Chicago", "2027-11-07", "01:30", "2027-11-07T06:30:00Z")]
    [InlineData("Australia/Lord_Howe", "2023-04-02", "01:45", "2023-04-01T14:45:00Z")]
    [InlineData("Antarctica/Troll", "2023-10-29", "01:30", "2023-10-28T23:30:00Z")]
    public void A_repeated_time_means_the_first(string zone, string date, string cutoff, string instant) => AssertCutoff(zone, date, cutoff, instant);

    [Fact]
    public void In_every_zone_the_cutoff_is_no_later_than_the_window_and_days_stay_in_order() =>
        Gen.Select(Gen.OneOf(DateTimeZoneProviders.Tzdb.Ids.ToArray()), Gen.Int[1975, 2037], Gen.Int[0, 3]).Holds(each =>
        {
            var (zone, year, hour) = each;
            var rules = Rules($"'cutoff':'0{hour}:15'", $"{{'id':'a','capacity':1,'from':'0{hour}:45','to':'0{hour + 1}:10'}}", zone);
            var period = rules.TimeZone.GetZoneInterval(Instant.FromUtc(year, 6, 1, 0, 0));
            var date = period.HasEnd ? period.IsoLocalEnd.Date : new LocalDate(year, 6, 1);

            Assert.True(rules.CutoffOn(date) <= rules.WindowOn(date, rules.Auctions[0]).Start);
            Assert.True(rules.CutoffOn(date.PlusDays(-1)) < rules.CutoffOn(date) && rules.CutoffOn(date) < rules.CutoffOn(date.PlusDays(1)));
        });

    [Fact]
    public void A_window_that_ends_at_midnight_runs_to_the_end_of_the_day()
    {
        var rules = Rules(auctions: "{'id':'a','capacity':1,'from':'22:00','to':'24:00'}");

        Assert.Equal(Duration.FromHours(2), rules.WindowOn(new LocalDate(2027, 3, 1), rules.Auctions[0]).Duration);
    }

    [Fact]
    public void Service_days_skip_weekends_holidays_and_days_before_the_first()
    {
        var rules = Rules("'firstDay':'2027-05-27','holidays':['2027-05-31']");

        Assert.Equal(new LocalDate(2027, 5, 27), rules.ServiceDayFrom(new LocalDate(2020, 1, 1)));
        Assert.Equal(new LocalDate(2027, 6, 1), rules.ServiceDayAfter(new LocalDate(2027, 5, 28)));
        Assert.False(rules.IsServiceDay(new LocalDate(2027, 5, 26)));
    }

    [Theory]
    [InlineData(Clock.Scheduled, 1, 7)]
    [InlineData(Clock.Scheduled, 0, 0)]
    [InlineData(Clock.Manual, -1, 7)]
    public void A_scheduled_window_that_is_over_has_no_places(Clock clock, int secondsLeft, int places) =>
        Assert.Equal(places, clock.CapacityAt(Now, Now + Duration.FromSeconds(secondsLeft), capacity: 7));

    [Theory]
    [InlineData("2027-02-29")]
    [InlineData("1969-12-31")]
    [InlineData("3000-01-01")]
    [InlineData("01/03/2027")]
    [InlineData(null)]
    public void What_is_no_date_in_range_is_refused(string? text) => Assert.False(Calendar.TryParseDate(text, out _));

    private static void AssertCutoff(string zone, string date, string cutoff, string instant) => Assert.Equal(
        InstantPattern.General.Parse(instant).Value, Rules($"'cutoff':'{cutoff}'", zone: zone).CutoffOn(LocalDatePattern.Iso.Parse(date).Value));
}
