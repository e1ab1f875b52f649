using System.Text.Json.Nodes;
using KarmaLane.Core.Schemes;
using KarmaLane.Lab.Cities;
using KarmaLane.Lab.Reports;
using KarmaLane.Lab.Trials;
using static KarmaLane.Lab.Tests.Given;

namespace KarmaLane.Lab.Tests.Trials;

public class SimulationReportTests
{
    [Fact]
    public void Karma_lies_between_a_lottery_and_the_optimum_and_turns_are_fairest()
    {
        var summary = Summary.Of(Comparison.Play(Scenario.Of(null, People("'commuters':1000"), days: 150, seed: 1).Value));
        var ways = summary.Mechanisms;

        // The top fifth of uniform urgencies averages 0.9, and a random fifth 0.5.
        Assert.Equal(0.5 / 0.9, ways["lottery"].Efficiency, tolerance: 0.02);
        Assert.Equal(0.5 / 0.9, ways["turns"].Efficiency, tolerance: 0.02);
        Assert.All(["karma", "seasonBudget", "partialRedistribution"], way => Assert.InRange(ways[way].Efficiency, 0.9, 0.999));
        Assert.Equal("turns", ways.MinBy(way => way.Value.AccessGini).Key);
        Assert.StartsWith("This scheme works well.", summary.Verdict);
        Assert.InRange(summary.MultipliersSettledOnDay ?? 0, 3, 30);
        Assert.Empty(summary.Warnings);
    }

    [Fact]
    public void A_scheme_that_will_fail_is_called_so_with_the_cause()
    {
        var report = Run(Scheme("'redistribution':{'to':'everyone','ceiling':null}"), "'groups':[{},{'travel':0}]", days: 300);

        Assert.StartsWith("This scheme fails", report.Summary[0]);
        Assert.Contains(report.Summary, line => line.Contains("accounts that never travel"));
        Assert.Contains(report.Summary, line => line.Contains("ran out of karma"));
    }

    [Fact]
    public void Commuters_whom_pacing_never_serves_are_warned_of_and_the_adaptive_strategy_serves_them()
    {
        const string Groups = "'groups':[{'share':9},{'urgency':{'max':0.1}}]";

        Assert.Contains(Run(Scheme(), Groups, days: 150).Summary, line => line.Contains("never had the lane") && line.Contains("Try the adaptive"));
        Assert.DoesNotContain(Run(Scheme("'strategy':'adaptive'"), Groups, days: 150).Summary, line => line.StartsWith("Warning", StringComparison.Ordinal));
    }

    [Fact]
    public void The_same_seed_gives_the_same_files_and_another_seed_does_not()
    {
        Assert.Equal(Run(Scheme(), "'adaptive':0.5").Files, Run(Scheme(), "'adaptive':0.5").Files);
        Assert.NotEqual(Run(Scheme(), "'adaptive':0.5").Files, Run(Scheme(), "'adaptive':0.5", seed: 2).Files);
    }

    [Fact]
    public void A_group_with_a_blank_name_goes_by_its_number() =>
        Assert.Contains("<td>Group 2</td>", Run(Scheme(), "'groups':[{},{'name':' '}]").Files[Report.PageName]);

    [Fact]
    public void Names_stay_text_and_the_page_needs_nothing_else()
    {
        var page = Run(Scheme("'name':'<script>a</script>'"), "'groups':[{'name':'<img src=x>'}]").Files[Report.PageName];

        Assert.Contains("&lt;script&gt;a", page);
        Assert.DoesNotMatch("<(script|img|link)", page);
    }

    [Theory]
    [InlineData("{'id':'a','capacity':0}", "'commuters':5", 20)]
    [InlineData("{'id':'a','capacity':9}", "'commuters':1", 1)]
    [InlineData("{'id':'a','capacity':9}", "'leaving':1", 20)]
    [InlineData("{'id':'a','capacity':9}", "'adaptive':1,'groups':[{'urgency':{'values':[0]}},{'share':0}]", 20)]
    public void A_city_with_nothing_to_decide_still_gets_a_report(string auction, string people, int days)
    {
        var report = Run(Scheme(auctions: auction), people, days);

        Assert.Equal(days, JsonNode.Parse(report.Files["summary.json"])!["prices"]!.AsArray().Count);
        Assert.DoesNotMatch("NaN|Infinity|∞", report.Files[Report.PageName]);
    }

    [Fact]
    public void A_run_stops_when_asked() => Assert.ThrowsAny<OperationCanceledException>(() =>
    {
        using var stop = new CancellationTokenSource();
        SimulationReport.Run(Scenario.Of(null, People(), Scenario.MostDays, seed: 1).Value, new Watcher(_ => stop.Cancel()), stop.Token);
    });

    [Theory]
    [InlineData(new[] { 2.0, 2, 2, 2 }, 0)]
    [InlineData(new[] { 0.0, 0, 0, 8 }, 0.75)]
    [InlineData(new[] { 1.0, 3 }, 0.25)]
    public void The_Gini_coefficient_is_half_the_relative_mean_difference(double[] sorted, double gini) => Assert.Equal(gini, Summary.Gini(sorted));

    [Theory]
    [InlineData(new[] { 1.0, 5, 8, 9.5, 10, 10, 10, 10, 10, 10 }, 4)]
    [InlineData(new[] { 1.0, 2, 3, 4, 5, 6, 7, 8, 9, 10 }, null)]
    public void Multipliers_have_settled_once_they_stop_fanning_out(double[] widths, int? day) => Assert.Equal(day, Summary.SettlingDay(widths));

    private static Report Run(SchemeDraft scheme, string people, int days = 30, int seed = 1) =>
        SimulationReport.Run(Scenario.Of(scheme, People(people), days, seed).Value);
}
