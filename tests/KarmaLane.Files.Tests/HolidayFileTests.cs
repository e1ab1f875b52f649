using NodaTime;

namespace KarmaLane.Files.Tests;

public class HolidayFileTests
{
    private static readonly LocalDate Until = new(2029, 12, 31);

    [Theory]
    [InlineData("DTSTART;VALUE=DATE:20271225", "2027-12-25")]
    [InlineData("DTSTART:20271225|DTEND:20271225", "2027-12-25")]
    [InlineData("DTSTART;VALUE=DATE:20271224|DTEND;VALUE=DATE:20271227", "2027-12-24 2027-12-25 2027-12-26")]
    [InlineData("DTSTART;VALUE=DATE:20271224|DURATION:P2D", "2027-12-24 2027-12-25")]
    [InlineData("DTSTART;VALUE=DATE:20270705|DTEND:20270705T040001Z", "2027-07-05")]
    [InlineData("DTSTART;VALUE=DATE:20270705|DTEND:20270706T040000Z", "2027-07-05")]
    [InlineData("DTSTART:20270705|DTEND:20270706T220000Z", "2027-07-05 2027-07-06")]
    [InlineData("DTSTART;VALUE=DATE:20351225", "2035-12-25")]
    [InlineData("DTSTART;VALUE=DATE:20271125|RRULE:FREQ=YEARLY;BYMONTH=11;BYDAY=4TH", "2027-11-25 2028-11-23 2029-11-22")]
    [InlineData("DTSTART;VALUE=DATE:20271225|RRULE:FREQ=YEARLY|EXDATE;VALUE=DATE:20281225", "2027-12-25 2029-12-25")]
    [InlineData(
        "DTSTART;VALUE=DATE:20270104|DTEND;VALUE=DATE:20270106|RRULE:FREQ=WEEKLY;COUNT=2", "2027-01-04 2027-01-05 2027-01-11 2027-01-12")]
    [InlineData("DTSTART;VALUE=DATE:20270326|RDATE;VALUE=DATE:20280414", "2027-03-26 2028-04-14")]
    [InlineData("DTSTART:20271225T060000Z|DTEND:20271226T060000Z", "2027-12-25")]
    [InlineData("DTSTART;TZID=Europe/Berlin:20271225T000000|DTEND;TZID=Europe/Berlin:20271226T000000", "2027-12-25")]
    [InlineData("DTSTART;TZID=\"Central Standard Time\":20271225T090000|DURATION:PT1H", "2027-12-25")]
    [InlineData("DTSTART;TZID=Customized Time Zone:20271225T000000|DTEND;TZID=Customized Time Zone:20271226T000000", "2027-12-25")]
    [InlineData("DTSTART:20271226T020000Z|DTEND:20271226T030000Z", "2027-12-25")]
    [InlineData("DTSTART;VALUE=DATE:20271225|BEGIN:VALARM|DURATION:PT5M|END:VALARM|DTSTAMP:whenever", "2027-12-25")]
    [InlineData("DTSTART;VALUE=DATE:20271225|STATUS:CANCELLED", "")]
    public void An_event_gives_the_local_days_that_it_falls_on(string lines, string expected) => Assert.Equal(expected, Dates(Read(lines)));

    [Fact]
    public void One_occurrence_can_be_moved_or_cancelled() => Assert.Equal("2027-12-27 2029-12-25", Dates(Read(
        "UID:a|DTSTART;VALUE=DATE:20271225|RRULE:FREQ=YEARLY",
        "UID:a|RECURRENCE-ID;VALUE=DATE:20271225|DTSTART;VALUE=DATE:20271227",
        "UID:a|RECURRENCE-ID;VALUE=DATE:20281225|DTSTART;VALUE=DATE:20281225|STATUS:CANCELLED")));

    [Fact]
    public void Holidays_are_sorted_with_one_name_a_date_and_doubts_are_said()
    {
        var file = Read("SUMMARY:Fête\\, nat| ionale|DTSTART:20270714", "SUMMARY:Parade\0|DTSTART:20270714T100000", "DTSTART:20270101");

        Assert.Equal([new(new(2027, 1, 1), "Holiday"), new(new(2027, 7, 14), "Fête, nationale")], file.Holidays);
        Assert.Equal(["The event \"Parade\" takes part of a day. The whole day counts as a holiday."], file.Warnings);
    }

    [Theory]
    [InlineData("DTSTART:20270101T000000|RRULE:FREQ=SECONDLY", "repeats within a day")]
    [InlineData("DTSTART;VALUE=DATE:19700101|RRULE:FREQ=DAILY", "limit of 10,000 holidays")]
    [InlineData("DTSTART;VALUE=DATE:00010101|RRULE:FREQ=DAILY;BYMONTH=1;BYMONTHDAY=1", "limit of 500,000")]
    [InlineData("DTSTART;VALUE=DATE:20270101|DTEND;VALUE=DATE:99990101", "limit of 500,000")]
    [InlineData("DTSTART;VALUE=DATE:20270101|RRULE:FREQ=DAILY;BYMONTH=2;BYMONTHDAY=30", "cannot be worked out")]
    [InlineData("DTSTART;VALUE=DATE:20270105|DTEND;VALUE=DATE:20270101", "\"Odd\"")]
    [InlineData("DTSTART;VALUE=DATE:20271345", "Event 1 of the calendar, \"Odd\", cannot be read")]
    [InlineData("DTSTART;VALUE=DATE:20270101|RRULE:FREQ=SOMETIMES", "\"Odd\"")]
    [InlineData("LOCATION:Here", "no start")]
    public void A_runaway_or_broken_event_is_refused(string lines, string expected) =>
        Assert.Contains(expected, Saved.Refusal(() => Read($"SUMMARY:Odd|{lines}")).Message);

    [Fact]
    public void Thousands_of_rules_are_refused_even_if_each_is_short() => Assert.Contains(
        "limit of 500,000", Saved.Refusal(() => Read([.. Enumerable.Repeat("DTSTART:20291225|RRULE:FREQ=YEARLY", 2_600)])).Message);

    [Theory]
    [InlineData("date,name\n2027-12-25,Christmas", "not an iCalendar")]
    [InlineData("BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20271225\nEND:VEVENT\nBEGIN:VEV", "cut short")]
    [InlineData("BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20271225\nEND:VCALENDAR", "no line END:VEVENT")]
    public void What_is_no_whole_calendar_is_refused(string text, string expected) =>
        Assert.Contains(expected, Saved.Refusal(() => HolidayFile.Read(Saved.Text(text), DateTimeZone.Utc, Until)).Message);

    [Fact]
    public void The_bank_holidays_of_England_and_Wales_import()
    {
        var path = Checkout.PublicFile("data/england-and-wales.ics");
        using var file = File.OpenRead(path);

        var (holidays, warnings) = HolidayFile.Read(file, DateTimeZoneProviders.Tzdb["Europe/London"], Until);

        Assert.Equal(File.ReadLines(path).Count(line => line == "BEGIN:VEVENT"), holidays.Count);
        Assert.Equal(new Holiday(new(2012, 1, 2), "New Year’s Day"), holidays[0]);
        Assert.Empty(warnings);
    }

    private static string Dates(HolidayFile file) => string.Join(' ', file.Holidays.Select(holiday => $"{holiday.Date:R}"));

    private static HolidayFile Read(params string[] events) => HolidayFile.Read(
        Saved.Text($"BEGIN:VCALENDAR|{string.Concat(events.Select(lines => $"BEGIN:VEVENT|{lines}|END:VEVENT|"))}END:VCALENDAR"
            .Replace("|", "\r\n")),
        Saved.Rules.TimeZone,
        Until);
}
