using NodaTime;

namespace KarmaLane.Files.Tests;

public class HolidayChoiceTests
{
    private const string Calendar = """
        BEGIN:VCALENDAR
        BEGIN:VEVENT
        DTSTART;VALUE=DATE:20270531
        SUMMARY:Spring holiday
        DESCRIPTION;ALTREP="cid:a":Public holiday - banks\, schools. Observances vary
        END:VEVENT
        BEGIN:VEVENT
        DTSTART;VALUE=DATE:20270317
        SUMMARY:Kite Day
        CATEGORIES:Outdoors,Observance
        BEGIN:VALARM
        DESCRIPTION:Public holiday
        END:VALARM
        END:VEVENT
        BEGIN:VEVENT
        DTSTART;VALUE=DATE:20270413
        SUMMARY:Founders’ Day
        DESCRIPTION:State Obser
         vance - not a day off
        END:VEVENT
        END:VCALENDAR
        """;

    [Theory]
    [InlineData(null, null, "03-17 04-13 05-31")]
    [InlineData("", " ", "03-17 04-13 05-31")]
    [InlineData("PUBLIC holiday", null, "05-31")]
    [InlineData("banks, schools", null, "05-31")]
    [InlineData("outdoors", null, "03-17")]
    [InlineData("founders' day", null, "04-13")]
    [InlineData(null, "kite", "04-13 05-31")]
    [InlineData("observance", "state", "03-17 05-31")]
    public void Text_in_a_summary_description_or_category_chooses_events(string? only, string? except, string expected)
    {
        var holidays = Read(Saved.Text(Calendar), only, except).Holidays;

        Assert.Equal(expected, string.Join(' ', holidays.Select(day => $"{day.Date:MM-dd}")));
    }

    [Fact]
    public void Observances_are_named_unless_they_are_left_out()
    {
        var warning = Assert.Single(Read(Saved.Text(Calendar)).Warnings);

        Assert.Contains("observances, not days off, but close the lanes too: \"Kite Day\", \"Founders’ Day\".", warning);
        Assert.Empty(Read(Saved.Text(Calendar), only: "Public holiday").Warnings);
    }

    [Theory]
    [InlineData("Bank holiday", null, "\"only\" matches no event: none has \"Bank holiday\"")]
    [InlineData("kite", "day", "\"except\" leaves no event")]
    public void A_choice_of_nothing_is_refused(string only, string? except, string expected) =>
        Assert.StartsWith(expected, Saved.Refusal(() => Read(Saved.Text(Calendar), only, except)).Message);

    [Fact]
    public void The_federal_holidays_can_be_picked_from_a_calendar_of_all_the_states()
    {
        var text = File.ReadAllText(Checkout.PublicFile("data/holidays-thunderbird-us.ics"));
        var (all, federal) = (Read(Saved.Text(text)), Read(Saved.Text(text), only: "Federal Holiday -"));

        Assert.Equal((75, 11), (WeekdaysOf2026(all), WeekdaysOf2026(federal)));
        Assert.Contains("look like observances", all.Warnings[0]);
        Assert.Empty(federal.Warnings);

        static int WeekdaysOf2026(HolidayFile file) =>
            file.Holidays.Count(day => day.Date is { Year: 2026, DayOfWeek: <= IsoDayOfWeek.Friday });
    }

    [Fact]
    public void The_regional_holidays_of_Germany_are_named_and_can_be_left_out()
    {
        var text = File.ReadAllText(Checkout.PublicFile("data/holidays-google-de.ics"));
        var (all, national) = (Read(Saved.Text(text)), Read(Saved.Text(text), except: "Public holiday in"));

        Assert.Contains(all.Warnings, warning => warning.Contains("some regions") && warning.Contains("Corpus Christi"));
        Assert.DoesNotContain(national.Holidays, day => day.Name.Contains("Corpus Christi"));
        Assert.Contains(national.Holidays, day => day.Date == new LocalDate(2018, 10, 3));
    }

    private static HolidayFile Read(Stream file, string? only = null, string? except = null) =>
        HolidayFile.Read(file, Saved.Rules.TimeZone, new(2029, 12, 31), only, except);
}
