using KarmaLane.Core;

namespace KarmaLane.Lab.Cities;

/// <summary>What makes a population impossible.</summary>
internal static class PopulationChecks
{
    private const int MostGroups = 1_000;
    private const double MostWeight = 1e9;

    public static Refusal? FirstFault(Population population) => Of(population).FirstOrDefault(fault => fault is not null);

    private static IEnumerable<Refusal?> Of(Population population)
    {
        yield return Within("commuters", population.Commuters, 1, Scenario.MostAccounts);
        yield return Within("joining", population.Joining, 0, 1);
        yield return Within("leaving", population.Leaving, 0, 1);
        yield return Within("adaptive", population.Adaptive, 0, 1);
        if (population.Demand is { } demand)
        {
            foreach (var (auction, weight) in demand) yield return Within($"demand.{auction}", weight, 0, MostWeight);
            if (demand.Values.Sum() == 0) yield return Refusal.Invalid("demand", "must give some auction more than 0");
        }

        if (population.Groups.Count is 0 or > MostGroups) yield return Refusal.Invalid("groups", $"must list 1 to {MostGroups} groups");
        foreach (var fault in population.Groups.SelectMany((group, index) => Of($"groups[{index}]", group))) yield return fault;
        if (!(population.Mean(group => group.Travel) > 0))
        {
            yield return Refusal.Invalid("groups", "must include one whose \"share\" and \"travel\" are above 0");
        }
    }

    private static IEnumerable<Refusal?> Of(string at, Group? group) => group is null ? [Refusal.Invalid(at, "cannot be null")] :
    [
        Text.FaultInLine(group.Name) is { } fault ? Refusal.Invalid($"{at}.name", fault) : null,
        Within($"{at}.share", group.Share, 0, MostWeight),
        Within($"{at}.travel", group.Travel, 0, 1),
        Within($"{at}.leastScale", group.LeastScale, 0, 1),
        .. Of($"{at}.urgency", group.Urgency),
    ];

    private static IEnumerable<Refusal?> Of(string at, UrgencyDistribution urgency)
    {
        bool[] kinds = [(urgency.Min ?? urgency.Max) is not null, (urgency.Median ?? urgency.Sigma) is not null, urgency.Values is not null];
        if (kinds.Count(given => given) > 1)
        {
            yield return Refusal.Invalid(at, "must give only one of: \"min\" and \"max\"; \"median\" and \"sigma\"; \"values\"");
        }

        yield return Within($"{at}.min", urgency.Min, 0, 1);
        yield return Within($"{at}.max", urgency.Max, urgency.Min ?? 0, 1);
        yield return Within($"{at}.median", urgency.Median, 0, 1);
        yield return Within($"{at}.sigma", urgency.Sigma, 0, 10);
        if (urgency is { Sigma: not null, Median: null }) yield return Refusal.Invalid($"{at}.median", "is required with \"sigma\"");
        if (urgency.Values is []) yield return Refusal.Invalid($"{at}.values", "must list at least one urgency");
        foreach (var (index, value) in (urgency.Values ?? []).Index()) yield return Within($"{at}.values[{index}]", value, 0, 1);
    }

    private static Refusal? Within(string field, double? value, double least, double most) => value is null || (value >= least && value <= most)
        ? null
        : Refusal.Invalid(field, FormattableString.Invariant($"must be from {least} to {most}"));
}
