using CsCheck;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Core.Tests.Schemes;

public class RoundOrderTests
{
    // Quarter hours from the service date's midnight, which crowd the hours that clocks skip and repeat.
    private static readonly Gen<int> Quarters = Gen.OneOf(Gen.Int[-6, 14], Gen.Int[-96, -82], Gen.Int[90, 95], Gen.Int[-96, 95]);

    private static readonly Gen<int[]> Cutoffs = Quarters.Array[1, Limits.Rounds]
        .Select(quarters => quarters.Where(each => each < quarters.Min() + 96).Distinct().Order().ToArray());

    [Theory]
    [InlineData("America/Havana", 3, 10)]
    [InlineData("America/Havana", 11, 3)]
    [InlineData("America/Santiago", 4, 7)]
    [InlineData("America/Santiago", 9, 8)]
    [InlineData("America/Chicago", 3, 10)]
    [InlineData("America/Chicago", 11, 3)]
    [InlineData("Australia/Lord_Howe", 4, 7)]
    [InlineData("Australia/Lord_Howe", 10, 6)]
    public void Rounds_open_once_each_with_cut_offs_in_order(string zone, int month, int day) => Cutoffs.Holds(cutoffs =>
    {
        // A past year, since governments still move the changes to come.
        var change = new LocalDate(2024, month, day);
        var rules = RulesOf(zone, new(change.PlusDays(-2), change.PlusDays(2)), cutoffs);

        List<DayRound> held = [];
        for (DayRound? open = new(rules.FirstDay); open is { } round; open = rules.RoundAfter(round, rules)) held.Add(round);

        var instants = held.ConvertAll(rules.CutoffOf);
        Assert.NotEqual(rules.TimeZone.GetUtcOffset(instants[0]), rules.TimeZone.GetUtcOffset(instants[^1]));
        Assert.Equal(
            from date in new DateInterval(rules.FirstDay, rules.LastDay!.Value)
            from index in Enumerable.Range(0, cutoffs.Length)
            select new DayRound(date, index),
            held);
        Assert.Equal(instants.Distinct().Order(), instants);
        Assert.DoesNotContain(held, each => rules.CutoffOf(each) > rules.WindowOn(each.Date, rules.Auctions[each.Index]).Start);
    });

    [Fact]
    public void Cut_offs_that_the_clocks_skip_fall_just_before_the_end_of_the_gap()
    {
        var sunday = new LocalDate(2027, 3, 14);
        var rules = RulesOf("America/Chicago", new(sunday, sunday), [8, 10, 12]);

        var early = Enumerable.Range(0, 3).Select(at => Instant.FromUtc(2027, 3, 14, 8, 0) - rules.CutoffOf(new(sunday, at)));

        Assert.Equal([2, 1, 0], early.Select(each => each.TotalMilliseconds));
    }

    /// <summary>Every day of the week, with one auction in each round, which starts as early as it may.</summary>
    private static SchemeRules RulesOf(string zone, DateInterval days, int[] cutoffs) => new SchemeDraft
    {
        TimeZone = DateTimeZoneProviders.Tzdb[zone],
        FirstDay = days.Start,
        LastDay = days.End,
        ServiceDays = Enum.GetValues<Weekday>(),
        Rounds = [.. cutoffs.Select(at => new RoundDraft($"r{at}", null, LocalTime.Midnight.PlusMinutes(15 * at), at < 0))],
        Auctions = [.. cutoffs.Select(at => new AuctionDraft($"a{at}", Capacity: 1) { Round = $"r{at}" })],
    }.ToRules("city", Given.Now).Value;
}
