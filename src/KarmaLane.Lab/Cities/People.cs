using KarmaLane.Core.Pacing;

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
    public ReadOnlyMemory<Trip> TripsOn(int day)
    {
        var dice = new Dice(_scenario.Seed, day);
        var demand = _scenario.Demand[day % _scenario.Demand.Length];
        var auctions = new Weights(demand);
        var busyness = _scenario.Traffic is null ? 1 : demand.Sum() / (_scenario.Commuters * _scenario.Population.Mean(group => group.Travel));
        return _trips.AsMemory(0, DrawTrips(day, busyness, auctions, dice));
    }

    private int DrawTrips(int day, double busyness, Weights auctions, Dice dice)
    {
        var count = 0;
        for (var account = 1; account < _people.Length; account++)
        {
            ref readonly var person = ref _people[account];
            if (!person.IsEnrolledOn(day)) continue;

            var group = _groups[person.Group];
            if (dice.Uniform() < group.Travel * busyness)
            {
                _trips[count++] = new Trip(account, auctions.At(dice.Uniform()), person.Scale * group.Urgency.Draw(dice));
            }
            else if (group.BidsZero)
            {
                _trips[count++] = new Trip(account, auctions.At(dice.Uniform()), urgency: double.NaN);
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
