using KarmaLane.Core.Demand;
using KarmaLane.Core.Schemes;
using Spectre.Console;

namespace KarmaLane.Cli.Demo;

internal static class DemoReport
{
    public static void Introduce(DemoCity city, FileInfo? counts)
    {
        Console.WriteLine(counts is null
            ? $"A simulated city of {city.Commuters:N0} commuters, shaped like the I-94 morning peak at a tenth of its size."
            : $"A city of {city.Commuters:N0} simulated commuters, who travel in the numbers counted in {counts.Name}.");
        Console.WriteLine("Urgencies are simulated. Each hour from 06:00 to 10:00 is an auction, with places for 20% of its mean traffic.");
        if (city.HasEvening) Console.WriteLine("So is each hour from 15:00 to 19:00, going home: two rounds on one balance.");

        var missing = (from day in city.Days
                       from hour in day.Counts.Index()
                       where hour.Item is null
                       select $"{day.Date.ToIso()} {MorningTraffic.FirstHour + hour.Index:D2}:00").ToList();
        if (missing.Count == 0) return;
        Console.WriteLine($"Hours missing from the file use the mean ({missing.Count}): {string.Join(", ", missing.Take(5))}{(missing.Count > 5 ? ", …" : ".")}");
    }

    public static void Summarise(IReadOnlyList<PlayedRound> played)
    {
        foreach (var round in played.GroupBy(each => each.Day.Round))
        {
            var unit = round.Key switch { DemoRounds.Morning => "morning", DemoRounds.Evening => "evening", _ => "day" };
            Console.WriteLine($"\nEach {unit}'s price in each auction, in karma:");
            AnsiConsole.Write(Prices([.. round]));
        }

        var (supply, best) = (played[^1].Supply, played.Sum(round => round.Best));
        var sum = $"{supply.Held} held + {supply.Pool} in the pool = {supply.Held + supply.Pool}";
        Console.WriteLine($"Conservation: {sum}, of {supply.Issued} issued.");
        if (best == 0) return;
        var (karma, lottery) = (played.Sum(round => round.Served) / best, played.Sum(round => round.ByLottery) / best);
        Console.WriteLine($"Efficiency: {karma:0.000} with karma, against {lottery:0.000} for a lottery.");
        Console.WriteLine("(Efficiency is the urgency served, as a share of the most that the same places could have served.)");
    }

    private static Table Prices(List<PlayedRound> days)
    {
        var table = new Table().SimpleBorder().AddColumn("Day");
        string[] figures = ["Bids", .. days[0].Day.Auctions.Select(auction => auction.Id), "Dividend", "Conserved"];
        foreach (var heading in figures) table.AddColumn(heading, column => column.RightAligned());
        foreach (var (day, _, conserved, _, _, _) in days)
        {
            table.AddRow(
            [
                day.Date.ToIso(), $"{day.Auctions.Sum(auction => auction.Bidders):N0}",
                .. day.Auctions.Select(auction => $"{auction.Price?.ToDouble():0.00}"),
                $"{day.Dividend?.ToDouble():0.00}", conserved ? "[green]yes[/]" : "[red]NO[/]",
            ]);
        }

        return table;
    }
}
