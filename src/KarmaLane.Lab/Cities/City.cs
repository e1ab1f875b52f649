using System.Runtime.CompilerServices;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Lab.Cities;

/// <param name="Trips">In order of account, and valid until the next round is played.</param>
/// <param name="Auctions">All the scheme's, in order. Those of other rounds have no places and no price.</param>
internal sealed record CityRound(ReadOnlyMemory<Trip> Trips, IReadOnlyList<AuctionResult> Auctions, Payout Payout);

/// <summary>Plays a scenario round by round, in memory, by the same steps as the live service. All take the advice.</summary>
internal sealed class City
{
    private readonly SchemeRules _rules;
    private readonly People _people;
    private readonly Dice _lots;
    private readonly DayBook _book;
    private readonly Karma[] _balances;
    private readonly Learning[] _learning;
    private readonly bool _anyoneLearns;
    private readonly bool _anyoneMoves;
    private Advisor _advisor;
    private int _seasonDay;

    public City(Scenario scenario)
    {
        _rules = scenario.Rules;
        _people = new People(scenario);
        _lots = new Dice(scenario.Seed, -1);
        _book = new DayBook(scenario.Accounts, _rules.Auctions.Count);
        _balances = new Karma[scenario.Accounts + 1];
        _learning = new Learning[scenario.Accounts + 1];
        _advisor = new Advisor(_rules, new PriceHistory([], _rules.RoundsADay()));
        _anyoneMoves = scenario.Population is not { Joining: 0, Leaving: 0 };
        _anyoneLearns = Enumerable.Range(1, scenario.Accounts).Any(account => _advisor.Learns(StrategyOf(account)));
    }

    public int DaysPlayed { get; private set; }

    /// <summary>The place in its day of the next round to play.</summary>
    public int Round { get; private set; }

    public Karma Pool { get; private set; }

    /// <summary>The last round played.</summary>
    public DayBook Book => _book;

    public People People => _people;

    /// <summary>Keeps half of all payments in the pool until the season ends. The live service has no such rule.</summary>
    public bool SharesOnlyHalf { get; init; }

    public Karma BalanceOf(int account) => _balances[account];

    public Strategy StrategyOf(int account) => _people[account].Strategy;

    /// <summary>Whether the account was enrolled on the last day played.</summary>
    public bool IsEnrolled(int account) => _book[account].Enrolled;

    /// <summary>Plays what is left of the day, and gives its last round.</summary>
    /// <inheritdoc cref="PlayRound"/>
    public CityRound PlayDay(Seed? seed = null)
    {
        while (!_rules.EndsDay(Round)) PlayRound(seed);
        return PlayRound(seed);
    }

    /// <param name="seed">The seed of the lot, to match the live service. Otherwise the city draws its own.</param>
    public CityRound PlayRound(Seed? seed = null)
    {
        Enrol();
        var trips = _people.TripsOn(DaysPlayed, Round);
        PlaceBids(trips.Span);
        var (results, payout) = Settle(seed ?? _lots.NextSeed());
        if (_anyoneLearns) Learn(trips.Span);
        for (var account = 1; account < _balances.Length; account++) _balances[account] = _book[account].Closing;

        var held = results.Where((_, index) => IsOpen(_rules.Auctions[index]));
        _advisor = new Advisor(_rules, _advisor.History.Then(new PastDay([.. held], payout.Dividend)));
        if (_rules.EndsDay(Round)) EndDay();
        else Round++;
        return new CityRound(trips, results, payout);
    }

    public double MultiplierOf(int account) => _advisor.MultiplierOf(StrategyOf(account), _balances[account], _learning[account]);

    private void Enrol()
    {
        var rosterIsFixed = DaysPlayed > 0 && !_anyoneMoves;
        _book.Reset();
        for (var account = 1; account < _balances.Length; account++)
        {
            if (rosterIsFixed || JoinOrLeave(account).IsEnrolledOn(DaysPlayed)) _book.Enrol(account, _balances[account]);
        }
    }

    private Person JoinOrLeave(int account)
    {
        var person = _people[account];
        if (Round > 0) return person;
        if (person.Joins == DaysPlayed) _balances[account] = _rules.Endowment;
        if (person.Leaves == DaysPlayed) (Pool, _balances[account]) = (Pool + _balances[account] - _rules.Endowment, Karma.Zero);
        return person;
    }

    private void PlaceBids(ReadOnlySpan<Trip> trips)
    {
        foreach (ref readonly var trip in trips)
        {
            _book.Place(trip.Account, trip.Auction, trip.StaysHome ? Karma.Zero : AdviceFor(trip.Account, trip.Auction, trip.Stated));
        }
    }

    // Where all follow strategy K, the balance is all there is to read, and a large city stays nearer the processor's cache.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Karma AdviceFor(int account, int auction, Urgency urgency) => _anyoneLearns
        ? _advisor.Recommend(StrategyOf(account), _balances[account], _learning[account], auction, urgency)
        : _advisor.Recommend(Strategy.Pacing, _balances[account], learning: default, auction, urgency);

    private (AuctionResult[] Results, Payout Payout) Settle(Seed seed)
    {
        var places = _rules.Auctions.Select(auction => IsOpen(auction) ? auction.Capacity : 0).ToList();
        var clearings = _book.BidsByAuction().Zip(places, (bids, capacity) => Clearing.Of(bids, capacity, seed)).ToArray();
        var withheld = SharesOnlyHalf
            ? clearings.Aggregate(Pool, (sum, each) => sum + ((each.Price ?? Karma.Zero) * each.Winners.Length / 2))
            : Karma.Zero;
        var payout = _book.Settle(clearings, _rules.Redistribution, Pool - withheld);
        Pool = payout.Pool + withheld;
        var results = _rules.Auctions
            .Select((each, at) => AuctionResult.Of(each.Id, places[at], _book.BiddersIn(at), clearings[at]));
        return ([.. results], payout);
    }

    private bool IsOpen(AuctionRules auction) => _rules.RoundOf(auction) == Round;

    private void Learn(ReadOnlySpan<Trip> trips)
    {
        for (int account = 1, next = 0; account < _balances.Length; account++)
        {
            var urgency = next < trips.Length && trips[next].Account == account ? trips[next++].Urgency : null;
            if (IsEnrolled(account) && _advisor.Learns(StrategyOf(account)))
            {
                _learning[account] = _advisor.Learn(StrategyOf(account), _learning[account], _book[account], urgency);
            }
        }
    }

    private void EndDay()
    {
        (DaysPlayed, Round) = (DaysPlayed + 1, 0);
        _seasonDay = _rules.Redistribution.SeasonDayAfter(_seasonDay);
        if (!_rules.Redistribution.EndsSeason(_seasonDay)) return;

        _seasonDay = 0;
        for (var account = 1; account < _balances.Length; account++)
        {
            if (IsEnrolled(account)) (Pool, _balances[account]) = (Pool + _balances[account] - _rules.Endowment, _rules.Endowment);
        }
    }
}
