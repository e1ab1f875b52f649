using KarmaLane.Browser.Tests.Rig;

namespace KarmaLane.Browser.Tests;

[Collection<InTheCity>]
public sealed class ConsoleCalendarTests(City city)
{
    internal const string Holidays = """
        BEGIN:VCALENDAR
        VERSION:2.0
        BEGIN:VEVENT
        UID:1
        DTSTART;VALUE=DATE:20270531
        SUMMARY:Memorial Day
        DESCRIPTION:Public holiday
        END:VEVENT
        BEGIN:VEVENT
        UID:2
        DTSTART;VALUE=DATE:20270614
        SUMMARY:Flag Day
        DESCRIPTION:Observance
        END:VEVENT
        END:VCALENDAR
        """;

    private static readonly (string, string)[] Roadworks = [("capacity", "0"), ("reason", "Resurfacing")];

    [Theory]
    [InlineData("every", "on", "0 0")]
    [InlineData("auctions", "am8", "2 0")]
    public async Task A_range_of_dates_closes_when_confirmed_and_opens_when_lifted(string field, string value, string places)
    {
        var desk = await Desk.Open(city);
        (string, string)[] typed = [.. Roadworks, ("from", "2027-03-04"), ("to", "2027-03-09"), (field, value)];
        Assert.Contains("4 service days", (await desk.Post("/closures", [.. typed, ("step", "review")])).Text);
        Assert.Equal("2 1", await PlacesOn("2027-03-09"));

        Assert.Contains("Resurfacing", await desk.Submit("/closures", [.. typed, ("step", "confirm")]));
        Assert.Equal((places, "2 1"), (await PlacesOn("2027-03-09"), await PlacesOn("2027-03-10")));

        var closure = (await desk.Get("/calendar")).Field("closure");
        Assert.DoesNotContain("Resurfacing", await desk.Submit("/closures/lift", ("closure", closure)));
        Assert.Equal("2 1", await PlacesOn("2027-03-09"));

        async Task<string> PlacesOn(string date) => string.Join(
            ' ', (await desk.Scheme.Public.Get($"/days/{date}")).Json["auctions"]!.AsArray().Select(each => each!["capacity"]));
    }

    [Theory]
    [InlineData("2027-03-09", "2027-03-04", "am7", "id=\"field-to-fault\">The last day must not be before the first.")]
    [InlineData("2027-03-01", "2027-03-04", "am7", "id=\"field-from-fault\">Choose a day from Tue 2 Mar 2027 on.")]
    [InlineData("2027-03-04", "2027-03-09", null, "Choose at least one auction")]
    [InlineData("2027-03-04", "2027-03-09", "gone", "href=\"#field-auctions\"")]
    public async Task A_bad_closure_names_its_field_and_changes_nothing(string from, string to, string? auction, string fault)
    {
        var desk = await Desk.Open(city);
        await desk.Scheme.Play();
        (string, string)[] ticked = auction is null ? [] : [("auctions", auction)];
        var refused = await desk.Post("/closures", [.. Roadworks, .. ticked, ("from", from), ("to", to), ("step", "confirm")]);
        Assert.Contains(fault, refused.Text);
        Assert.Empty((await desk.Scheme.Public.Get("/closures")).Items);
    }

    [Theory]
    [InlineData("only", "public")]
    [InlineData("except", "observance")]
    public async Task An_import_lists_its_holidays_and_adds_them_only_when_confirmed(string filter, string text)
    {
        var desk = await Desk.Open(city);
        var whole = await desk.Staff.Upload($"{desk.Console}/holidays/import", Holidays);
        Assert.Contains("2 service days will close", whole.Text);
        Assert.Matches("(?i)notice warn.*observance", whole.Text);

        var chosen = await desk.Staff.Upload($"{desk.Console}/holidays/import", Holidays, (filter, text));
        Assert.Contains("Memorial Day", chosen.Text);
        Assert.DoesNotContain("Flag Day", chosen.Text);
        Assert.Equal("[]", await HolidaysOf(desk));

        await desk.Submit("/holidays/confirm", ("dates", chosen.Field("dates")));
        Assert.Equal("""["2027-05-31"]""", await HolidaysOf(desk));
        Assert.Equal(400, (await desk.Post("/holidays/confirm", ("dates", "soon"))).Status);
    }

    [Fact]
    public async Task One_holiday_waits_if_a_dated_trip_would_lapse()
    {
        var desk = await Desk.Open(city);
        await desk.Scheme.App.Put("/commuters/c1/trips/2027-03-09", new { auction = "am7", urgency = 1 }).Ok();
        Assert.Contains("1 dated trip will lapse", (await desk.Post("/holidays", ("holiday", "2027-03-09"))).Text);
        Assert.Equal("[]", await HolidaysOf(desk));
    }

    private static async Task<string> HolidaysOf(Desk desk) => (await desk.Scheme.Public.Get()).Json["holidays"]!.ToJsonString();
}
