using System.Runtime.InteropServices;
using KarmaLane.Core.Schemes;
using KarmaLane.Lab.Cities;

namespace KarmaLane.Lab.Trials;

/// <summary>
/// Each commuter's score: the urgency they were served ÷ the most that their endowment and gains could have bought at the
/// real prices. Every trip must be kept for this, so a large city is judged by its first accounts.
/// </summary>
internal sealed class Scores
{
    private const int MostOffers = 2_000_000;

    private readonly (List<Offer> Offers, double Served, double Budget)[] _accounts;

    public Scores(Scenario scenario)
    {
        var sample = Math.Min(scenario.Commuters, MostOffers / (scenario.Days * scenario.Rules.RoundsADay()));
        _accounts = [.. Enumerable.Range(0, sample + 1).Select(_ => (new List<Offer>(), 0.0, 0.0))];
    }

    /// <param name="refilled">Whether the round began with a fresh endowment.</param>
    public void Add(City city, CityRound round, Tally tally, bool refilled)
    {
        for (var account = 1; account < _accounts.Length; account++)
        {
            ref readonly var stake = ref city.Book[account];
            _accounts[account].Budget += (refilled ? stake.Opening + stake.Gained : stake.Gained).ToDouble();
        }

        foreach (var trip in round.Trips.Span)
        {
            if (trip.Account >= _accounts.Length) break;
            if (trip.Urgency is null || round.Auctions[trip.Auction].Price is not { } price) continue;

            _accounts[trip.Account].Offers.Add(new Offer(tally.ValueOf(trip), price.ToDouble()));
            _accounts[trip.Account].Served += city.Book[trip.Account].Won ? tally.ValueOf(trip) : 0;
        }
    }

    public IEnumerable<(int Account, double Score)> ByAccount() =>
        from each in _accounts.Index()
        let bound = Hindsight.Of(CollectionsMarshal.AsSpan(each.Item.Offers), each.Item.Budget).Value
        where bound > 0
        select (each.Index, each.Item.Served / bound);
}
