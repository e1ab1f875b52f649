using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;
using KarmaLane.Lab.Cities;

namespace KarmaLane.Lab.Trials;

/// <summary>Ways to share the lane with no karma. Each gives every traveller a priority, and the highest get the places.</summary>
internal static class Rationing
{
    /// <summary>An all-knowing planner serves the most urgent trips.</summary>
    public static Tally Optimum(Scenario scenario, Work work) => Play(scenario, work, (trip, _) => trip.Urgency!.Value.Value);

    public static Tally Lottery(Scenario scenario, Work work) => Play(scenario, work, (_, _) => 0);

    /// <summary>Whoever has made the most trips since they last had the lane goes first.</summary>
    public static Tally Turns(Scenario scenario, Work work)
    {
        var mostTrips = Scenario.MostDays * scenario.Rules.RoundsADay();
        return Play(scenario, work, (_, waited) => (double)waited / mostTrips);
    }

    /// <param name="priority">From 0 to 1, given a trip and the trips made since the last win.</param>
    private static Tally Play(Scenario scenario, Work work, Func<Trip, int, double> priority)
    {
        // Random low bits settle ties, as hashing a whole city's tickets every day would be slow.
        const long Levels = 1 << 30;
        var (people, tally, dice) = (new People(scenario), new Tally(scenario), new Dice(scenario.Seed, -2));
        var book = new DayBook(scenario.Accounts, scenario.Rules.Auctions.Count);
        var capacities = scenario.Rules.Auctions.Select(auction => auction.Capacity).ToList();
        var (waited, won) = (new int[scenario.Accounts + 1], new bool[scenario.Accounts + 1]);
        var rounds = scenario.Rules.RoundsADay();
        for (var played = 0; played < scenario.Days * rounds; played++)
        {
            var (day, round) = Math.DivRem(played, rounds);
            book.Reset();
            var trips = people.TripsOn(day, round).Span;
            foreach (var trip in trips)
            {
                if (trip.Urgency is null) continue;
                var rank = new Karma(((long)(priority(trip, waited[trip.Account]) * Levels) * Levels) + dice.Below((int)Levels));
                book.Enrol(trip.Account, rank);
                book.Place(trip.Account, trip.Auction, rank);
            }

            Array.Clear(won);
            foreach (var (bids, capacity) in book.BidsByAuction().Zip(capacities))
            {
                foreach (var winner in Clearing.Of(bids, capacity, dice.NextSeed()).Winners.Span) won[winner.Account] = true;
            }

            foreach (var trip in trips)
            {
                tally.Add(day, trip, won[trip.Account]);
                if (trip.Urgency is not null) waited[trip.Account] = won[trip.Account] ? 0 : waited[trip.Account] + 1;
            }

            if (scenario.Rules.EndsDay(round)) work.Advance(1);
        }

        return tally;
    }
}
