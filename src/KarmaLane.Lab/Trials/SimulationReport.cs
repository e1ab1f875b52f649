using System.Text.Json;
using KarmaLane.Core.Json;
using KarmaLane.Core.Schemes;
using KarmaLane.Lab.Cities;
using KarmaLane.Lab.Reports;

namespace KarmaLane.Lab.Trials;

/// <summary>Tries a scheme before launch, and tells a city what it would do.</summary>
public static class SimulationReport
{
    private const int MostMarks = 250;
    private const int MostLines = 7;

    private static readonly JsonSerializerOptions Indented = new(KarmaJson.Options) { WriteIndented = true };

    public static Report Run(Scenario scenario, IProgress<double>? progress = null, CancellationToken stop = default)
    {
        var comparison = Comparison.Play(scenario, progress, stop);
        var summary = Summary.Of(comparison);
        var page = new Page($"{scenario.Rules.Name}: a trial").Lead(summary.Verdict);
        if (summary.Warnings.Count > 0) page.Warnings(summary.Warnings);
        page.Paragraph(Describe(scenario));
        AddRivals(page, comparison, summary);
        AddPeople(page, summary);
        AddMarket(page, comparison, summary);
        return new Report(
            [summary.Verdict, .. summary.Warnings.Select(warning => $"Warning: {warning}")],
            new Dictionary<string, string> { [Report.PageName] = page.ToHtml(), ["summary.json"] = JsonSerializer.Serialize(summary, Indented) });
    }

    private static string Describe(Scenario scenario)
    {
        var (rules, (to, ceiling, seasonDays)) = (scenario.Rules, scenario.Rules.Redistribution);
        var traffic = scenario.Traffic?.Latest(scenario.Days).ToList() is [var first, ..] days
            ? $"Their number follows the counts from {first.Date.ToIso()} to {days[^1].Date.ToIso()}. "
            : "";
        var dividend = seasonDays is null
            ? $"the dividend goes to {to.ToWord()}{(ceiling is { } most ? $" who hold less than {most.ToShortString()}" : "")}"
            : $"nothing is shared back, and balances are reset every {seasonDays:N0} days";
        var places = rules.Auctions.Sum(auction => (long)auction.Capacity);
        var travel = rules.RoundsADay() > 1 ? $"trips are made each day, in {rules.RoundsADay()} rounds" : "travel each day";
        return $"{scenario.Commuters:N0} commuters over {scenario.Days:N0} days, from seed {scenario.Seed}. About "
            + $"{scenario.Crowd.Travellers.Sum():N0} {travel}, for {places:N0} places. {traffic}"
            + $"Each starts with {rules.Endowment.ToShortString()} karma; {dividend}. Urgencies are simulated, and every traveller takes the advice.";
    }

    private static void AddRivals(Page page, Comparison comparison, Summary summary) => page
        .Heading("Beside other ways to share the lane")
        .Table(
            ["Way", "Efficiency", "Inequality of access", "Access that nine in ten reach", "Never served"],
            from mechanism in comparison.Mechanisms
            let figures = summary.Mechanisms[mechanism.Id]
            select new[] { mechanism.Name, $"{figures.Efficiency:0.0%}", $"{figures.AccessGini:0.00}", $"{figures.Access.Low:0.0%}", $"{figures.NeverServed:0.0%}" })
        .Paragraph($"Efficiency is the urgency served, as a share of the most that the same places could serve, over the last "
            + $"{Math.Min(Tally.JudgedDays, summary.Days)} days. Access is the share of their trips on which a commuter had the lane. Its "
            + "inequality is a Gini coefficient: 0 when all have the same, and near 1 when a few have everything.")
        .Paragraph($"A season budget shares nothing back, and resets balances every {comparison.SeasonDays} days. Partial redistribution does "
            + "the same, but shares back half of each day's payments. The optimum knows every urgency and cares nothing for fairness: where "
            + "some people are always more urgent than others, it gives them the lane every day, and karma by design does not.")
        .Charts(new Chart("efficiency", "Efficiency by day", "Day", "Percent", [.. comparison.Mechanisms.SkipLast(1).Select(each => Efficiency(each, comparison.Optimum))]));

    private static void AddPeople(Page page, Summary summary) => page
        .Heading("How commuters fare")
        .Table(
            ["Group", "Accounts", "Access", "Score"],
            summary.Groups.Select(group => new[] { group.Name, $"{group.Accounts:N0}", $"{group.Access:0.0%}", $"{group.Score:0.000}" }))
        .Paragraph("A score is the urgency a commuter was served, as a share of the most that their karma could have bought with hindsight. "
            + string.Join(' ', summary.Scores.Select(each => $"Those on the {each.Key.ToWord()} strategy score {each.Value:0.000}.")));

    private static void AddMarket(Page page, Comparison comparison, Summary summary)
    {
        var (days, auctions) = (comparison.Run.Days, comparison.Scenario.Rules.Auctions);
        var prices = auctions.Count <= MostLines
            ? auctions.Select((auction, index) => ByDay(auction.Id, days.Count, day => new(day + 1, days[day].Prices[index] ?? 0)))
            : [ByDay("Mean of all auctions", days.Count, day => new(day + 1, days[day].Price))];
        var (low, median, high) = summary.Balances;
        page.Heading("Prices and balances")
            .Paragraph($"On the last day the mean price was {days[^1].Price:0.##} karma. The middle traveller held {median:0.##}, and eight in "
                + $"ten held between {low:0.##} and {high:0.##}.")
            .Charts(
                new Chart("prices", "Prices", "Day", "Karma", [.. prices]),
                new Chart("balances", "Travellers' balances", "Day", "Karma", [Fan(days, day => day.Balances)]))
            .Heading("How fast the advice settles")
            .Paragraph("The advice divides a trip's urgency by a multiplier. Multipliers start equal, and fan out until each commuter spends "
                + "what they earn. " + (summary.MultipliersSettledOnDay is { } day
                    ? $"They settled by day {day:N0}."
                    : "They had not settled by the last day, so try a longer run."))
            .Charts(new Chart("multipliers", "Travellers' multipliers", "Day", "Multiplier", [Fan(days, day => day.Multipliers)]));
    }

    private static Line Efficiency(Mechanism mechanism, Tally optimum) => ByDay(mechanism.Name, optimum.Served.Length, day =>
        new(day + 1, optimum.Served[day] > 0 ? 100 * mechanism.Tally.Served[day] / optimum.Served[day] : 100));

    private static Line Fan(IReadOnlyList<DayFigures> days, Func<DayFigures, Spread> figure) => ByDay(
        "Median, and the middle eight in ten", days.Count, day => new(day + 1, figure(days[day]).Median, figure(days[day]).Low, figure(days[day]).High));

    private static Line ByDay(string name, int days, Func<int, Mark> mark) =>
        new(name, [.. Enumerable.Range(0, days).Where(day => day % (1 + ((days - 1) / MostMarks)) == 0).Select(mark)]);
}
