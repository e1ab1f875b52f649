using KarmaLane.Core;
using KarmaLane.Core.Roster;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Files.Tests;

public class RosterTripTests
{
    private static readonly SchemeRules BothWays = new SchemeDraft
    {
        TimeZone = DateTimeZone.Utc,
        Rounds = [new("am", "To work", new(5, 0)), new("pm", "Home", new(14, 0))],
        Auctions =
        [
            new("in7", "Peak", Capacity: 1) { Round = "am" },
            new("in8", Capacity: 1) { Round = "am" },
            new("out17", "Peak", Capacity: 1) { Round = "pm" },
        ],
    }.ToRules("test", Instant.FromUtc(2027, 1, 1, 0, 0)).Value;

    [Theory]
    [InlineData("am auction,am urgency,pm auction,pm urgency", "in7,0.5,out17,1", "in7 0.5, out17 1")]
    [InlineData("Auction (AM),Urgency (AM),auction_pm,Urgency pm (%)", "in7,0.5,out17,1", "in7 0.5, out17 0.01")]
    [InlineData("To work,Home,Urgency", "peak,Peak,75%", "in7 0.75, out17 0.75")]
    [InlineData("To work,Home,Urgency,Home urgency (0-1)", "in8,out17,0.2,0.9", "in8 0.2, out17 0.9")]
    [InlineData("To work,Home,Urgency", "-,out17,1", "out17 1")]
    [InlineData("To work,Home,Urgency,Days", ",,,Mon-Fri", "")]
    [InlineData("auction,urgency,pm urgency", "out17,0.1,0.2", "out17 0.2")]
    [InlineData("am,pm,urgency,days,pm days", "in7,out17,1,Mon-Wed,fri", "in7 1 Mon Tue Wed, out17 1 Fri")]
    [InlineData("am,days,Friday am,urgency,Fri urgency", "in7,mon;wed,in8,0.5,1", "in7 0.5 Mon Wed, in8 1 Fri")]
    [InlineData("Mon To work,Home Mon,Thurs pm slot,urgency", "in7,out17,out17,1", "in7 1 Mon, out17 1 Mon, out17 1 Thu")]
    [InlineData("Mon,Tue,Wed,urgency", "in7,,out17,1", "in7 1 Mon, out17 1 Wed")]
    [InlineData("auction,urgency,Mon,Tue", "in7,1,x,x", "in7 1")]
    public void Headings_name_a_round_a_weekday_or_both(string headings, string cells, string expected)
    {
        var (rows, problems) = Read($"id,{headings}\n1,{cells}");

        Assert.Empty(problems);
        Assert.Equal(expected, string.Join(", ", Assert.Single(rows).Trips.Select(InWords)));
    }

    [Theory]
    [InlineData("Mon – Thu", "Mon Tue Wed Thu")]
    [InlineData("M-F", "Mon Tue Wed Thu Fri")]
    [InlineData("Sun to Tues.", "Mon Tue Sun")]
    [InlineData("Fridays and Tuesdays", "Tue Fri")]
    [InlineData("\"Mo, Weds/Th & Mo\"", "Mon Wed Thu")]
    [InlineData("Weekdays", "Mon Tue Wed Thu Fri")]
    [InlineData("Every day", "Mon Tue Wed Thu Fri Sat Sun")]
    public void Days_read_as_people_list_them(string days, string expected) => Assert.Equal(
        $"in7 1 {expected}", InWords(Read($"id,am,urgency,days\n1,in7,1,{days}").Rows.Single().Trips.Single()));

    [Theory]
    [InlineData("To work,urgency", "out17,1", "To work", "round pm, but this column is for round am; use an id, such as in7")]
    [InlineData("auction,urgency", "Peak,1", "auction", "several auctions")]
    [InlineData("auction,am,urgency", "in8,in7,1", "am", "a second trip on Monday in round am, after \"auction\"")]
    [InlineData("pm,Fri pm,urgency", "out17,out17,1", "Fri pm", "a second trip on Friday in round pm")]
    [InlineData("am,pm,am urgency,pm urgency", "in7,out17,1,", "pm urgency", "is required")]
    [InlineData("am,pm,am urgency,pm urgency", "in7,,1,1", "pm", "is required")]
    [InlineData("am,urgency,Fri urgency", "in7,0.5,1", "Fri urgency", "has no auction to go with")]
    [InlineData("am,urgency,days", "in7,1,M T W", "days", "must list days of the week")]
    [InlineData("am,urgency,days", "in7,1,5", "days", "must list days of the week")]
    [InlineData("am,urgency,days", "in7,1,Mon-", "days", "must list days of the week")]
    public void A_bad_trip_is_listed_with_its_column_and_cause(string headings, string cells, string column, string cause)
    {
        var (rows, problems) = Read($"id,{headings}\n1,{cells}");

        Assert.Empty(rows);
        Assert.Equal(column, Assert.Single(problems).Column);
        Assert.Contains(cause, problems[0].Cause);
    }

    [Fact]
    public void Two_columns_for_one_round_are_refused() => Assert.Contains(
        "both \"am\" and \"To work\" could be the column \"am auction\"", Saved.Refusal(() => Read("id,am,To work\n1")).Message);

    [Fact]
    public void Only_a_lone_trip_for_every_day_is_also_the_rows_trip() => Assert.Equal(
        ["in7", null, null],
        Read("id,auction,pm,urgency,days\n1,in7,,1,\n2,in7,out17,1,\n3,in7,,1,Mon").Rows.Select(row => row.Trip?.Auction));

    [Fact]
    public void A_scheme_without_rounds_takes_days_too()
    {
        using var roster = RosterFile.Open(Saved.Text("id,auction,days,Fri auction,urgency\n1,am7,Mon-Tue,am8,1"), Saved.Rules);

        Assert.Equal(["am7 1 Mon Tue", "am8 1 Fri"], roster.Rows.Single().Trips.Select(InWords));
    }

    [Fact]
    public void The_example_roster_fits_the_example_scheme()
    {
        using var scheme = File.OpenRead(Path.Combine(Checkout.Root, "docs/examples/there-and-back.json"));
        using var file = File.OpenRead(Path.Combine(Checkout.Root, "docs/examples/there-and-back.csv"));
        using var roster = RosterFile.Open(file, SchemeFile.Read(scheme).ToRules("test", default).Value);

        Assert.Equal([2, 3, 1], roster.Rows.Select(row => row.Trips.Count));
        Assert.Empty(roster.Warnings);
    }

    private static string InWords(WeeklyTrip weekly) =>
        $"{weekly.Trip.Auction} {weekly.Trip.Urgency.Value} {string.Join(' ', weekly.Days ?? [])}".Trim();

    private static (RosterRow[] Rows, RowProblem[] Problems) Read(string csv)
    {
        using var roster = RosterFile.Open(Saved.Text(csv), BothWays);
        return ([.. roster.Rows], [.. roster.Problems]);
    }
}
