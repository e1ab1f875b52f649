using KarmaLane.Core.Demand;
using KarmaLane.Core.Json;
using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Schemes;
using KarmaLane.People.Access;
using KarmaLane.Web.Pages.Rendering;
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

        var missing = (from day in city.Days
                       from hour in day.Counts.Index()
                       where hour.Item is null
                       select $"{day.Date.ToIso()} {MorningTraffic.FirstHour + hour.Index:D2}:00").ToList();
        if (missing.Count == 0) return;
        Console.WriteLine($"Hours missing from the file use the mean ({missing.Count}): {string.Join(", ", missing.Take(5))}{(missing.Count > 5 ? ", …" : ".")}");
    }

    public static void Summarise(IReadOnlyList<PlayedDay> days)
    {
        var table = new Table().SimpleBorder().AddColumn("Day");
        string[] figures = ["Bids", .. days[0].Day.Auctions.Select(auction => auction.Id), "Dividend", "Conserved"];
        foreach (var heading in figures) table.AddColumn(heading, column => column.RightAligned());
        foreach (var (day, _, conserved, _, _, _) in days)
        {
            table.AddRow(
            [
                day.Date.ToIso(), $"{day.Auctions.Sum(auction => auction.Bidders):N0}", .. day.Auctions.Select(auction => $"{auction.Price?.ToDouble():0.00}"),
                $"{day.Dividend?.ToDouble():0.00}", conserved ? "[green]yes[/]" : "[red]NO[/]",
            ]);
        }

        Console.WriteLine("\nEach day's price in each auction, in karma:");
        AnsiConsole.Write(table);

        var (supply, best) = (days[^1].Supply, days.Sum(day => day.Best));
        Console.WriteLine($"Conservation: {supply.Held} held + {supply.Pool} in the pool = {supply.Held + supply.Pool}, of {supply.Issued} issued.");
        if (best == 0) return;
        Console.WriteLine($"Efficiency: {days.Sum(day => day.Served) / best:0.000} with karma, against {days.Sum(day => day.ByLottery) / best:0.000} for a lottery.");
        Console.WriteLine("(Efficiency is the urgency served, as a share of the most that the same places could have served.)");
    }

    public static async Task Invite(IServiceProvider services, string url, string? adminKey)
    {
        var scheme = (await services.GetRequiredService<SchemeCache>().Find(DemoCity.Scheme))!;
        var (commuter, auction, api) = (DemoCity.Id(1), MorningTraffic.AuctionId(1), $"{url}/v1/schemes/{scheme.Slug}");
        var (own, staff) = (await Key(Role.Commuter, commuter), await Key(Role.Operator, null));
        Console.WriteLine(
            $$"""

            Open these in a browser. The first two sign you in, once each:

              Operator's console: {{await Link(staff)}}
              A commuter's page:  {{await Link(own)}}
              Public page:        {{url}}/schemes/{{scheme.Slug}}

            Or fetch a recommendation, place a bid, and settle the day:

              curl -H 'Authorization: Bearer {{own.Token}}' '{{api}}/commuters/{{commuter}}/recommendation?auction={{auction}}&urgency=0.9'
              curl -X PUT -H 'Authorization: Bearer {{own.Token}}' -H 'Content-Type: application/json' -d '{"auction":"{{auction}}","urgency":0.9}' '{{api}}/days/{{scheme.OpenDay.ToIso()}}/bids/{{commuter}}'
              curl -X POST -H 'Authorization: Bearer {{staff.Token}}' '{{api}}/days/{{scheme.OpenDay.ToIso()}}/close'

            API reference: {{url}}/reference
            """);
        if (adminKey is not null) Console.WriteLine($"Admin key:     {adminKey}");

        async Task<NewKey> Key(Role role, string? holder) => (await services.GetRequiredService<Keys>().Create(
            new KeyRequest(role, scheme.Slug, holder, $"Demo {role.ToWord()}"), new Caller("demo", Role.Admin, null, null, "the demo"))).Value;

        async Task<string> Link(NewKey key) => url + Addresses.Link(await services.GetRequiredService<Sessions>().Invite(key.Id));
    }
}
