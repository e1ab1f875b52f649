using KarmaLane.Core.Auctions;
using KarmaLane.Lab.Cities;

namespace KarmaLane.Lab.Trials;

/// <summary>Says in plain words how a simulated scheme fared.</summary>
internal static class Verdicts
{
    public static string InWords(double efficiency, double lottery)
    {
        var figures = $"It serves {efficiency:0.0%} of the urgency that an all-knowing planner could, where a lottery serves {lottery:0.0%}.";
        var gapClosed = (efficiency - lottery) / (1 - lottery);
        return gapClosed switch
        {
            _ when lottery > 0.98 => $"Karma has little to decide here: places are plentiful or absent, or trips are equally urgent. {figures}",
            >= 0.8 => $"This scheme works well. {figures}",
            >= 0.25 => $"This scheme does clearly better than a lottery, but falls short of the best. {figures}",
            _ => $"This scheme fails: it is little or no better than a lottery. {figures}",
        };
    }

    /// <summary>Strategy K cannot lower μ far enough for those whose trips are never very urgent, so they may never win.</summary>
    public static IEnumerable<string> WarningsOnAccess(MechanismSummary karma, MechanismSummary lottery, bool anyoneFollowsK)
    {
        if (karma.NeverServed < (2 * lottery.NeverServed) + 0.01) yield break;

        yield return $"{karma.NeverServed:0.0%} of those who travelled never had the lane, beside {lottery.NeverServed:0.0%} in a lottery."
            + (anyoneFollowsK ? " Try the adaptive strategy, which bids more for commuters whose urgencies are always low." : "");
    }

    /// <summary>Trouble that showed in the run, whatever its cause.</summary>
    public static IEnumerable<string> WarningsFrom(Scenario scenario, KarmaRun run)
    {
        var (endowment, last) = (scenario.Rules.Endowment.ToDouble(), run.Days[^1]);
        if (scenario.Rules.Redistribution.To != Recipients.Nobody && last.Multipliers.Median > 0 && last.Balances.Median < endowment / 10)
        {
            yield return $"Travellers ran out of karma: on the last day, the middle one held {last.Balances.Median:0.##} "
                + $"of an endowment of {endowment:0.##}.";
        }

        if (scenario.IsCutShort) yield return $"The scheme ends after {scenario.Days:N0} service days, so no more were played.";
        if (scenario.Traffic is not { } traffic) yield break;

        var days = traffic.Latest(scenario.Days).ToList();
        if (days.Count < scenario.Days) yield return $"The counts cover {days.Count:N0} working days, so they were repeated.";
        if (days.Sum(day => day.Counts.Count(count => count is null)) is > 0 and var missing)
        {
            yield return $"The counts lack {missing:N0} of the hours played. That hour's mean stood in for each.";
        }
    }
}
