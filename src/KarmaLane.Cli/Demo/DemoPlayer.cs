using KarmaLane.Core;
using KarmaLane.Core.Demand;
using KarmaLane.Grains.Commuters;
using KarmaLane.Grains.Schemes;
using KarmaLane.Ledger.Books;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Setup;
using KarmaLane.People.Roster;
using KarmaLane.Storage;

namespace KarmaLane.Cli.Demo;

/// <summary>The urgency served on one day, beside what a lottery would serve on average and the most that could be.</summary>
internal sealed record PlayedDay(Day Day, Supply Supply, bool Conserved, double Served, double ByLottery, double Best);

/// <summary>Plays a city's days through the same grains and ledger that serve the API.</summary>
internal sealed class DemoPlayer(
    SchemeSetup setup, RosterImport import, SchemeCache schemes, CommuterClient commuterClient, SchemeClient schemeClient, CommuterResults results, Balances balances)
{
    private const string Author = "the demo";

    public async Task Enrol(DemoCity city)
    {
        var scheme = (await setup.Put(DemoCity.Scheme, city.Draft(), Author)).Value.Scheme;
        _ = (await import.Run(scheme, city, dryRun: false, Author)).Value;
    }

    /// <summary>All but the visitor's own commuter bid on the open day as on the last, so that the visitor has a real auction to join.</summary>
    public async Task BidAhead(DemoCity city) =>
        await Bid((await schemes.Find(DemoCity.Scheme))!, city.TripsOn(city.Days[^1]).Where(trip => trip.Commuter != DemoCity.Id(1)));

    public async Task<PlayedDay> Play(DemoCity city, CountedDay counted)
    {
        var (scheme, trips) = ((await schemes.Find(DemoCity.Scheme))!, city.TripsOn(counted));
        await Bid(scheme, trips);
        var day = (await schemeClient.Close(scheme, scheme.Open, Author)).Value;
        var winners = await Page.All(async after => (await results.List(scheme, day.When, Limits.Page, int.Parse(after ?? "0", provider: null))).Value)
            .Where(result => result.Won).Select(result => result.Commuter).ToHashSetAsync();
        var lanes = day.Auctions.GroupJoin(
            trips, auction => auction.Id, trip => trip.Auction, (auction, own) => (Places: auction.Winners ?? 0, Urgencies: own.Select(trip => trip.Urgency.Value).ToList()))
            .Where(lane => lane.Places > 0).ToList();

        var supply = await balances.Count(scheme.Id);
        return new PlayedDay(
            day, supply, supply.IsConserved(scheme.Rules.Endowment),
            trips.Where(trip => winners.Contains(trip.Commuter)).Sum(trip => trip.Urgency.Value),
            lanes.Sum(lane => lane.Places * lane.Urgencies.Average()),
            lanes.Sum(lane => lane.Urgencies.OrderDescending().Take(lane.Places).Sum()));
    }

    private async Task Bid(SchemeState scheme, IEnumerable<DemoTrip> trips)
    {
        foreach (var batch in trips.Chunk(Limits.BidsInBatch))
        {
            var placed = await commuterClient.PlaceAll(scheme, [.. batch.Select(trip => (trip.Commuter, (Outcome<Offer>)new Offer(scheme.OpenDay, trip.Auction, null, trip.Urgency)))]);
            if (placed.Select(bid => bid.Refusal).FirstOrDefault(refusal => refusal is not null) is { } refusal) throw new RefusedException(refusal);
        }
    }
}
