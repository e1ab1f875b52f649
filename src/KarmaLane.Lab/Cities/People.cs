using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Lab.Cities;

/// <param name="Group">The group's place in the population.</param>
/// <param name="Joins">The first day enrolled, counted from 0.</param>
/// <param name="Leaves">The first day no longer enrolled.</param>
internal readonly record struct Person(int Group, double Scale, Strategy Strategy, int Joins, int Leaves)
{
    public bool IsEnrolledOn(int day) => day >= Joins && day < Leaves;
}

/// <summary>Draws a scenario's commuters and their trips, which do not depend on how the lane is shared out.</summary>
internal sealed class People
{
    private readonly Scenario _scenario;
    private readonly Group[] _groups;
    private readonly Person[] _people;
    private readonly Trip[] _trips;

    public People(Scenario scenario)
    {
        _scenario = scenario;
        _groups = [.. scenario.Population.Groups];
        _people = new Person[scenario.Accounts + 1];
        _trips = new Trip[scenario.Accounts];

        var dice = new Dice(scenario.Seed);
        var groups = new Weights([.. _groups.Select(group => group.Share)]);
        for (var account = 1; account < _people.Length; account++)
        {
            // Steps of the golden ratio give each group its share almost exactly, in every run of accounts.
            _people[account] = Draw(account, groups.At(account * 0.6180339887498949 % 1), dice);
        }
    }

    public ref readonly Person this[int account] => ref _people[account];

    /// <summary>In order of account. The next call overwrites them.</summary>
    public ReadOnlyMemory<Trip> TripsOn(int day, int round)
    {
        var (rules, seed) = (_scenario.Rules, _scenario.Seed);
        var dice = round == 0 ? new Dice(seed, day) : new Dice(seed, day, round);

        // Every round of a day draws the same numbers for who goes out, so those who drove to work also drive home.
        var outings = rules.RoundsADay() == 1 ? dice : new Dice(seed, day, -1);
        var demand = _scenario.Demand[day % _scenario.Demand.Length];
        var auctions = RoundDemand.AuctionsOf(rules, round);
        var weights = new Weights(Array.ConvertAll(auctions, auction => demand[auction]));
        var travellers = auctions.Sum(auction => demand[auction]);
        return _trips.AsMemory(0, DrawTrips(day, BusynessOf(travellers, demand), auctions, weights, dice, outings));
    }

    /// <summary>What each group's chance of travelling is multiplied by.</summary>
    private double BusynessOf(double travellers, double[] demand)
    {
        if (_scenario.Traffic is not null)
        {
            return travellers / (_scenario.Commuters * _scenario.Population.Mean(group => group.Travel));
        }

        return RoundDemand.Busiest(_scenario.Rules, demand) is > 0 and var most ? travellers / most : 1;
    }

    private int DrawTrips(int day, double busyness, int[] auctions, Weights weights, Dice dice, Dice outings)
    {
        var count = 0;
        for (var account = 1; account < _people.Length; account++)
        {
            ref readonly var person = ref _people[account];
            if (!person.IsEnrolledOn(day)) continue;

            var group = _groups[person.Group];
            if (outings.Uniform() < group.Travel * busyness)
            {
                var auction = auctions[weights.At(dice.Uniform())];
                _trips[count++] = new Trip(account, auction, person.Scale * group.Urgency.Draw(dice));
            }
            else if (group.BidsZero)
            {
                _trips[count++] = new Trip(account, auctions[weights.At(dice.Uniform())], urgency: double.NaN);
            }
        }

        return count;
    }

    private Person Draw(int account, int group, Dice dice)
    {
        var (population, commuters) = (_scenario.Population, _scenario.Commuters);
        var (scale, choice) = (dice.Between(_groups[group].LeastScale, 1), dice.Uniform());
        var strategy = population.Adaptive is { } share ? (choice < share ? Strategy.Adaptive : Strategy.Pacing) : _scenario.Rules.Strategy;
        var joins = account <= commuters ? 0 : (int)Math.Ceiling((account - commuters) / (population.Joining * commuters));
        var stay = dice.Geometric(population.Leaving) is >= 1 and < Scenario.MostDays and var days ? (int)days : Scenario.MostDays;
        return new Person(group, scale, _groups[group].Strategy ?? strategy, joins, joins + stay);
    }
}
