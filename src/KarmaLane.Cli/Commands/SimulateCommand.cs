using KarmaLane.Core;
using KarmaLane.Files;
using KarmaLane.Lab.Cities;
using KarmaLane.Lab.Trials;

namespace KarmaLane.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create()
    {
        var scheme = new Argument<FileInfo?>("SCHEME_FILE")
        {
            Description = "A scheme, as JSON. Without one, a built-in city is played.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var population = new Option<FileInfo>("--population") { Description = "Who travels, how often and how urgently, as JSON.", HelpName = "FILE" };
        var traffic = new Option<FileInfo>("--traffic") { Description = "Hourly traffic counts. The latest days are played.", HelpName = "FILE" };
        var days = LabCommand.Number("--days", "Service days to play.", 250).Within(1, Scenario.MostDays);
        var seed = LabCommand.Seed();
        var folder = LabCommand.Out("Where to write report.html and summary.json.");
        var command = new Command("simulate", "Try a scheme before it goes live.") { scheme, population, traffic, days, seed, folder };
        command.SetAction((parsed, stop) =>
        {
            var scenario = Scenario.Of(
                Read(parsed.GetValue(scheme), SchemeFile.Read),
                Read(parsed.GetValue(population), JsonFile.Read<Population>) ?? new Population(),
                parsed.GetValue(days),
                parsed.GetValue(seed),
                Read(parsed.GetValue(traffic), TrafficFile.Read)).Value;
            return LabCommand.Write(parsed.GetRequiredValue(folder), "Playing the city", progress => SimulationReport.Run(scenario, progress, stop));
        });
        return command;
    }

    private static T? Read<T>(FileInfo? file, Func<Stream, T> read)
        where T : class
    {
        using var stream = file?.OpenInput();
        try
        {
            return stream is null ? null : read(stream);
        }
        catch (RefusedException error)
        {
            throw new CommandException($"{file}: {error.Message}");
        }
    }
}
