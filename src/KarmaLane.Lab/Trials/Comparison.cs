using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using KarmaLane.Lab.Cities;

namespace KarmaLane.Lab.Trials;

/// <param name="Id">Its name in summary.json.</param>
internal sealed record Mechanism(string Id, string Name, Tally Tally);

/// <summary>A scheme and its rivals, each played on the very same trips.</summary>
internal sealed record Comparison(Scenario Scenario, KarmaRun Run, IReadOnlyList<Mechanism> Mechanisms)
{
    private const int UsualSeason = 60;

    public Tally Optimum => Mechanisms[^1].Tally;

    public int SeasonDays => SeasonOf(Scenario);

    public static Comparison Play(Scenario scenario, IProgress<double>? progress = null, CancellationToken stop = default)
    {
        KarmaRun? run = null;
        var season = SeasonOf(scenario);
        (string Id, string Name, Func<Work, Tally> Play)[] ways =
        [
            ("karma", "This scheme", work => (run = KarmaRun.Play(scenario, work)).Tally),
            ("lottery", "Lottery", work => Rationing.Lottery(scenario, work)),
            ("turns", "Taking turns", work => Rationing.Turns(scenario, work)),
            ("seasonBudget", "Season budget", work => KarmaRun.Play(WithSeasons(scenario, Recipients.Nobody, season), work).Tally),

            // With half of each payment coming back, prices are those of a season half as long.
            ("partialRedistribution", "Partial redistribution", work =>
                KarmaRun.Play(WithSeasons(scenario, Recipients.Bidders, (season + 1) / 2), work, sharesOnlyHalf: true).Tally),
            ("optimum", "Optimum", work => Rationing.Optimum(scenario, work)),
        ];
        var work = new Work(ways.Length * scenario.Days, progress, stop);
        var mechanisms = work.InParallel(ways.Length, index => new Mechanism(ways[index].Id, ways[index].Name, ways[index].Play(work)));
        return new Comparison(scenario, run!, mechanisms);
    }

    private static int SeasonOf(Scenario scenario) => scenario.Rules.Redistribution.SeasonDays ?? UsualSeason;

    private static Scenario WithSeasons(Scenario scenario, Recipients to, int pacedOverDays)
    {
        var rules = scenario.Rules;
        var redistribution = new Redistribution(to, rules.Endowment * 2, SeasonOf(scenario));
        var paced = redistribution with { SeasonDays = pacedOverDays };
        var pacing = PacingParameters.DefaultsOf(rules with { Redistribution = paced });
        return scenario with { Rules = rules with { Redistribution = redistribution, Pacing = pacing } };
    }
}
