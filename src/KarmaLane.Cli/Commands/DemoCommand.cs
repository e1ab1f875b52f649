using KarmaLane.Cli.Demo;
using KarmaLane.Cli.Hosting;
using KarmaLane.Core.Demand;
using KarmaLane.Files;
using KarmaLane.People.Mail;
using Microsoft.Extensions.Logging;
using NodaTime;

namespace KarmaLane.Cli.Commands;

internal static class DemoCommand
{
    private static readonly Option<FileInfo> Traffic = new("--traffic") { Description = "Real hourly counts, as CSV or xlsx, to play at full size.", HelpName = "FILE" };
    private static readonly Option<string> From = new("--from") { Description = "The first day to play, such as 2017-03-01.", HelpName = "DATE" };
    private static readonly Option<int> Days = new Option<int>("--days") { Description = "Service days to play.", DefaultValueFactory = _ => 20 }.Within(1, 5_000);
    private static readonly Option<int> Seed = new("--seed") { Description = "The seed of the simulated trips and urgencies.", DefaultValueFactory = _ => 1 };
    private static readonly Option<string> Data = new("--data") { Description = "Keep the database in this folder, not a temporary one.", HelpName = "DIR" };
    private static readonly Option<bool> Exit = new("--exit") { Description = "Stop after the last day, instead of serving." };

    public static Command Create()
    {
        Command command = new("demo", "Build a city, play its days through the real grains and ledger, and keep serving it.")
        {
            Traffic, From, Days, Seed, Data, ServeCommand.Urls, ServeCommand.PrivateWebhooks, Exit,
        };
        command.SetAction(Run);
        return command;
    }

    private static async Task Run(ParseResult parsed, CancellationToken stop)
    {
        var random = new Random(parsed.GetValue(Seed));
        var city = new DemoCity(ReadTraffic(parsed, random), random, hasEvening: parsed.GetValue(Traffic) is null);
        var serves = !parsed.GetValue(Exit);

        // A run that will not serve should not fail because the usual port is taken.
        var bindsAsAsked = serves || ServeCommand.Urls.Read(parsed) is not null;
        var urls = bindsAsAsked ? ServeCommand.ReadUrls(parsed) : "http://127.0.0.1:0";
        var settings = new NodeSettings
        {
            ConnectionString = "",
            DataFolder = "",
            Urls = urls,
            AdminKey = ServeCommand.ReadAdminKey(),
            Web = new() { AllowsPrivateWebhooks = ServeCommand.PrivateWebhooks.ReadSwitch(parsed, off: "off", on: "on") },
            Alone = true,
            LogLevel = LogLevel.Warning,
        };
        PortCheck.EnsureFree(settings);
        await using var folder = await DemoFolder.Open(parsed.GetValue(Data), stop);
        DemoReport.Introduce(city, parsed.GetValue(Traffic));

        string? madeKey = null;
        settings = settings with { ConnectionString = folder.ConnectionString, DataFolder = folder.Path };
        await using var node = await Node.Start(settings, AnnounceKey, stop);

        var player = ActivatorUtilities.CreateInstance<DemoPlayer>(node.Services);
        var rounds = await ProgressBar.Show("Playing the days", progress => player.Play(city, progress, stop));
        DemoReport.Summarise(rounds);
        if (!rounds.TrueForAll(round => round.Conserved)) throw new CommandException("Karma was not conserved.");
        await DemoTour.Print(node.Services, bindsAsAsked ? node.Url : NodeSettings.DefaultUrls, madeKey);
        Console.WriteLine($"Mail:          {MailSettings.FolderIn(folder.Path)}, once you turn on Messages or invite someone");
        Console.WriteLine(serves ? "\nServing. Press Ctrl-C to stop." : "\nStopping, because of --exit. The lines above need a running node.");
        if (serves) await node.RunUntil(stop);

        // Shown now as well as at the end, which a demo that is interrupted never reaches.
        void AnnounceKey(string key)
        {
            Console.WriteLine($"The first admin key: {key}");
            madeKey = key;
        }
    }

    private static MorningTraffic ReadTraffic(ParseResult parsed, Random random)
    {
        var days = parsed.GetValue(Days);
        LocalDate? from = parsed.GetValue(From) is { } text ? CommandLine.ReadDate(text, "--from") : null;
        if (parsed.GetValue(Traffic) is not { } file)
        {
            return DemoTraffic.Small(from ?? DemoTraffic.StartFor(SystemClock.Instance.GetCurrentInstant().InZone(DemoCity.Zone).Date, days), days, random);
        }

        using var counts = file.OpenInput();
        return DemoTraffic.Choose(TrafficFile.Read(counts), from, days);
    }
}
