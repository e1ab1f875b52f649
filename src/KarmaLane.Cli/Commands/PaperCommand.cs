using KarmaLane.Lab.Paper;

namespace KarmaLane.Cli.Commands;

internal static class PaperCommand
{
    public static Command Create()
    {
        var usual = new PaperOptions();
        var experiment = new Option<int>("--experiment") { Description = "Run only this one, from 1 to 10.", HelpName = "N" }
            .Within(1, PaperOptions.Experiments);
        var runs = LabCommand.Number("--runs", "Runs behind each figure.", usual.Runs).Within(1, PaperOptions.MostRuns);
        var maxDays = LabCommand.Number("--max-days", "The longest horizon. Ten times the days takes ten times as long.", usual.MaxDays)
            .Within(PaperOptions.LeastDays, PaperOptions.MostDays);
        var seed = LabCommand.Seed();
        var folder = LabCommand.Out("Where to write report.html, the plots and results.csv.");
        var command = new Command("paper", "Run the experiments of the paper that defines the mechanism.") { experiment, runs, maxDays, seed, folder };
        command.SetAction((parsed, stop) =>
        {
            var only = parsed.GetResult(experiment) is null ? (int?)null : parsed.GetValue(experiment);
            var options = new PaperOptions(only, parsed.GetValue(runs), parsed.GetValue(maxDays), parsed.GetValue(seed));
            return LabCommand.Write(parsed.GetRequiredValue(folder), "Running experiments", progress => PaperReport.Run(options, progress, stop));
        });
        return command;
    }
}
