using KarmaLane.Core;
using KarmaLane.Core.Demand;
using KarmaLane.Core.Schemes;
using KarmaLane.Grains.Commuters;
using KarmaLane.Grains.Schemes;
using KarmaLane.Ledger.Books;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Setup;
using KarmaLane.People.Roster;
using KarmaLane.Storage;

namespace KarmaLane.Cli.Demo;

/// <summary>The urgency served in one round, beside what a lottery would serve on average and the most that could be.</summary>
internal sealed record PlayedRound(Day Day, Supply Supply, bool Conserved, double Served, double ByLottery, double Best);

/// <summary>Plays a city's days through the same grains and ledger that serve the API.</summary>
internal sealed class DemoPlayer(
    SchemeSetup setup, RosterImport import, SchemeCache schemes, CommuterClient commuterClient, SchemeClient schemeClient, CommuterResults results, Balances balances)
{
    private const string Author = "the demo";

    /// <summary>The small city's first week. Placing bids one by one is most of the start's work, and plans need none.</summary>
    private const int MorningsByHand = 5;

    public async Task<List<PlayedRound>> Play(DemoCity city, IProgress<double> progress, CancellationToken stop)
    {
        _ = (await setup.Put(DemoCity.Scheme, city.Draft(), Author)).Value;
        var evenings = city.HasEvening ? city.PlanWeek(DemoRounds.HomeAuction) : [];
        await Import(city, evenings);

        // Counted traffic differs from day to day, which a weekly plan cannot follow.
        var byHand = city.HasEvening ? MorningsByHand : city.Days.Count;
        List<PlayedRound> played = [];
        foreach (var day in city.Days.Take(byHand))
        {
            var trips = city.TripsOn(day);
            await Bid(await Scheme(), trips);
            await SettleDay(day, trips);
        }

        // From here on plans bid for everyone. They are stored, so the city lives on under any node that opens its folder.
        var mornings = city.PlanWeek(MorningTraffic.AuctionId);
        await Import(city, [.. evenings, .. mornings]);
        foreach (var day in city.Days.Skip(byHand)) await SettleDay(day, On(day, mornings));
        return played;

        async Task SettleDay(CountedDay day, List<DemoTrip> morning)
        {
            stop.ThrowIfCancellationRequested();
            played.Add(await Settle(morning));
            if (city.HasEvening) played.Add(await Settle(On(day, evenings)));
            progress.Report((double)played.Count / city.Days.Count / (city.HasEvening ? 2 : 1));
        }
    }

    private static List<DemoTrip> On(CountedDay day, List<PlannedTrip> plans) =>
        [.. plans.Where(plan => plan.Day == day.Date.ToWeekday()).Select(plan => plan.Trip)];

    private async Task<SchemeState> Scheme() => (await schemes.Find(DemoCity.Scheme))!;

    private async Task Import(DemoCity city, List<PlannedTrip> plans) =>
        _ = (await import.Run(await Scheme(), new DemoRoster(city.Commuters, plans), dryRun: false, Author)).Value;

    private async Task<PlayedRound> Settle(List<DemoTrip> trips)
    {
        var scheme = await Scheme();
        var day = (await schemeClient.Close(scheme, scheme.Open, Author)).Value;
        var winners = await Page.All(ResultsAfter).Where(result => result.Won).Select(result => result.Commuter).ToHashSetAsync();
        var urgencies = trips.ToLookup(trip => trip.Auction, trip => trip.Urgency.Value);
        var lanes = day.Auctions.Select(auction => (Places: auction.Winners ?? 0, Urgencies: urgencies[auction.Id]))
            .Where(lane => lane.Places > 0).ToList();

        var supply = await balances.Count(scheme.Id);
        return new PlayedRound(
            day, supply, supply.IsConserved(scheme.Rules.Endowment),
            trips.Where(trip => winners.Contains(trip.Commuter)).Sum(trip => trip.Urgency.Value),
            lanes.Sum(lane => lane.Places * lane.Urgencies.Average()),
            lanes.Sum(lane => lane.Urgencies.OrderDescending().Take(lane.Places).Sum()));

        async Task<Page<Result>> ResultsAfter(string? account) =>
            (await results.List(scheme, day.When, Limits.Page, int.Parse(account ?? "0", provider: null))).Value;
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
