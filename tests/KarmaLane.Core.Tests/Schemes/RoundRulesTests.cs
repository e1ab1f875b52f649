using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;
using NodaTime;
using static KarmaLane.Core.Tests.Given;

namespace KarmaLane.Core.Tests.Schemes;

public class RoundRulesTests
{
    private const string Evening = "{'id':'am','cutoff':'20:00','dayBefore':true}";
    private const string Afternoon = "{'id':'pm','cutoff':'14:00'}";
    private const string BothRounds = $"'rounds':[{Evening},{Afternoon}]";
    private const string In = "{'id':'in','round':'am','from':'07:00','to':'08:00','capacity':1}";
    private const string Out = "{'id':'out','round':'pm','from':'22:00','to':'02:00','capacity':1}";
    private const string BothWays = $"{In},{Out}";

    private static readonly LocalDate Friday = new(2027, 3, 5);

    [Theory]
    [InlineData($"'rounds':[{Afternoon},{Evening}]", BothWays, "rounds[1].cutoff", "later than that of round pm")]
    [InlineData("'rounds':[{'id':'am','cutoff':'05:00'},{'id':'pm','cutoff':'05:00'}]", BothWays, "rounds[1].cutoff", "round am")]
    [InlineData($"'rounds':[{Evening},{{'id':'pm','cutoff':'20:00'}}]", BothWays, "rounds[0].cutoff", "the service day before")]
    [InlineData($"'rounds':[{{'id':'am','cutoff':'07:01'}},{Afternoon}]", BothWays, "rounds[0].cutoff", "start of auction in")]
    [InlineData(BothRounds, $"{BothWays},{{'id':'x','round':'noon','capacity':1}}", "auctions[2].round", "am, pm, not")]
    [InlineData(BothRounds, $"{BothWays},{{'id':'x','capacity':1}}", "auctions[2].round", "one of am, pm.")]
    [InlineData("", In, "auctions[0].round", "lists no")]
    [InlineData(BothRounds, In, "rounds[1]", "has no auction")]
    [InlineData($"'rounds':[{Evening},{{'id':'AM','cutoff':'14:00'}}]", BothWays, "rounds[1].id", "repeats")]
    [InlineData("'rounds':[{'id':'a m','cutoff':'05:00'}]", In, "rounds[0].id", "letters, digits")]
    [InlineData("'rounds':[{'id':'am','name':'a\\nb','cutoff':'05:00'}]", In, "rounds[0].name", "one line")]
    [InlineData("'rounds':[{'id':'am'}]", In, "rounds[0].cutoff", "is required")]
    [InlineData("'rounds':[null]", In, "rounds[0].id", "is required")]
    [InlineData($"{BothRounds},'firstDay':'2027-03-05','lastDay':'2027-03-04'", BothWays, "lastDay", "2027-03-05")]
    [InlineData($"{BothRounds},'firstDay':'2027-03-06','lastDay':'2027-03-07'", BothWays, "lastDay", "2027-03-08")]
    public void Impossible_rules_are_refused_by_name(string fields, string auctions, string field, string cause)
    {
        var refusal = Draft(fields, auctions).ToRules("city", Now).Refusal;

        Assert.Equal(field, refusal?.Field);
        Assert.Contains(cause, refusal!.Message);
    }

    [Theory]
    [InlineData(8, null)]
    [InlineData(9, "rounds")]
    public void A_day_has_at_most_eight_rounds(int count, string? field)
    {
        var rounds = Enumerable.Range(0, count).Select(hour => new RoundDraft($"r{hour}", Cutoff: new(hour, 0))).ToList();
        var auctions = rounds.ConvertAll(round => new AuctionDraft(round.Id, Capacity: 1) { Round = round.Id });

        Assert.Equal(field, (Draft() with { Rounds = rounds, Auctions = auctions }).ToRules("city", Now).Refusal?.Field);
    }

    [Fact]
    public void The_evening_before_a_Monday_is_on_Sunday()
    {
        var rules = Rules(BothRounds, BothWays);

        var next = rules.RoundAfter(new DayRound(Friday, 1), rules)!.Value;

        Assert.Equal((new DayRound(new(2027, 3, 8)), Instant.FromUtc(2027, 3, 8, 2, 0)), (next, rules.CutoffOf(next)));
    }

    [Theory]
    [InlineData("20:00", 2)]
    [InlineData("06:00", 3)]
    public void A_new_scheme_starts_with_a_cut_off_that_is_still_ahead(string cutoff, int day) => Assert.Equal(
        new LocalDate(2027, 3, day), Rules($"'rounds':[{{'id':'am','cutoff':'{cutoff}','dayBefore':true}}]", In).FirstDay);

    [Fact]
    public void New_rules_and_the_last_day_wait_for_the_days_last_round()
    {
        var rules = Rules(BothRounds, BothWays);
        var ending = Rules("'lastDay':'2027-03-07'");

        Assert.Equal(new DayRound(Friday, 1), rules.RoundAfter(new(Friday), ending));
        Assert.Null(rules.RoundAfter(new(Friday, 1), ending));
        Assert.Equal((true, false), (ending.IsServiceDay(Friday), ending.IsServiceDay(Friday.PlusDays(3))));
    }

    [Theory]
    [InlineData("", "2027-06-30")]
    [InlineData("'lastDay':'2027-07-30'", "2027-07-30")]
    [InlineData("'lastDay':null", null)]
    public void A_last_day_stays_unless_it_is_given(string fields, string? expected) => Assert.Equal(
        expected,
        Draft(fields).Amend(Rules("'lastDay':'2027-06-30'"), anyoneHasJoined: true, "city", Now).Value.LastDay?.ToIso());

    [Fact]
    public void A_seasons_budget_is_paced_over_all_its_rounds()
    {
        var rules = Rules($"{BothRounds},'redistribution':{{'to':'nobody','seasonDays':30}}", BothWays);

        Assert.Equal(Rules("'redistribution':{'to':'nobody','seasonDays':60}").Pacing, rules.Pacing);
        Assert.Equal(rules.Pacing, PacingParameters.DefaultsOf(rules));
    }

    [Fact]
    public void Rules_survive_being_read_back_and_applied_again()
    {
        var rules = Rules($"{BothRounds},'lastDay':'2027-06-30'", BothWays);

        Assert.Equivalent(Parts(rules), Parts(SchemeDraft.From(rules).ToRules("city", Now).Value), strict: true);

        static string[] Parts(SchemeRules each) =>
            [$"{each.LastDay}", .. each.Rounds!.Select(round => $"{round}"), .. each.Auctions.Select(auction => $"{auction}")];
    }

    [Theory]
    [InlineData(3, 1, 4, 4)]
    [InlineData(3, 13, 4, 4)]
    [InlineData(11, 6, 3, 5)]
    public void A_window_that_passes_midnight_ends_on_the_next_date(int month, int day, int startInUtc, int hours)
    {
        // The clocks go forward at 02:00 on 14 March, just as the window ends, and back at 02:00 on 7 November.
        var rules = Rules(auctions: "{'id':'night','from':'22:00','to':'02:00','capacity':1}");

        var window = rules.WindowOn(new(2027, month, day), rules.Auctions[0]);

        Assert.Equal(Instant.FromUtc(2027, month, day + 1, startInUtc, 0), window.Start);
        Assert.Equal(Duration.FromHours(hours), window.Duration);
    }
}
