using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Json;

namespace KarmaLane.Core.Tests.Auctions;

public class WorkedDayTests
{
    private static readonly JsonNode Examples = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Auctions", "days.json")))!;

    public static TheoryData<string> Names => [.. Examples["days"]!.AsArray().Select(day => (string)day!["name"]!)];

    [Fact]
    public void The_seed_has_the_published_hash() => Assert.Equal((string)Examples["seedHash"]!, Seed.FromHex((string)Examples["seed"]!).Hash);

    [Theory]
    [MemberData(nameof(Names))]
    public void A_worked_day_comes_out_exactly(string name)
    {
        var day = Examples["days"]!.AsArray().Single(each => (string)each!["name"]! == name)!;
        var (balances, capacities) = (day["balances"]!.AsObject(), day["capacities"]!.AsObject());
        var book = new DayBook(balances.Count, capacities.Count);
        foreach (var (account, balance) in balances) book.Enrol(Number(account), Read<Karma>(balance));
        foreach (var (account, bid) in day["bids"]!.AsObject())
        {
            book.Place(Number(account), capacities.IndexOf((string)bid![0]!), Read<Karma>(bid[1]));
        }

        var (clearings, payout) = book.ClearAndSettle(
            [.. capacities.Select(each => (int)each.Value!)],
            Seed.FromHex((string)Examples["seed"]!),
            new Redistribution(Read<Recipients>(day["to"]), Read<Karma?>(day["ceiling"]), SeasonDays: null),
            Read<Karma>(day["pool"]));

        var expected = day["expected"]!;
        Assert.Equal(capacities.Select(each => Read<Karma?>(expected["prices"]![each.Key])), clearings.Select(each => each.Price));
        Assert.Equal(Read<int[]>(expected["winners"]), Enumerable.Range(1, balances.Count).Where(account => book[account].Won));
        Assert.Equal((Read<Karma>(expected["dividend"]), Read<Karma>(expected["pool"])), (payout.Dividend, payout.Pool));
        Assert.Equal(
            balances.Select(each => Read<Karma>(expected["balances"]![each.Key])),
            balances.Select(each => book[Number(each.Key)].Closing));
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static T Read<T>(JsonNode? node) => node.Deserialize<T>(KarmaJson.Options)!;
}
