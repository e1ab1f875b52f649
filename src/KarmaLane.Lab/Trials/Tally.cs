using KarmaLane.Lab.Cities;

namespace KarmaLane.Lab.Trials;

/// <summary>Counts who travelled and who was served, under one way of sharing the lane.</summary>
internal sealed class Tally(Scenario scenario)
{
    /// <summary>Efficiency is judged on the last days only, after the strategies have settled.</summary>
    public const int JudgedDays = 100;

    private readonly double[] _timeSavings = [.. scenario.Rules.Auctions.Select(auction => auction.TimeSaving)];
    private readonly (int Trips, int Wins)[] _accounts = new (int, int)[scenario.Accounts + 1];

    /// <summary>The urgency served on each day, times the time saved.</summary>
    public double[] Served { get; } = new double[scenario.Days];

    public double ValueOf(Trip trip) => _timeSavings[trip.Auction] * (trip.Urgency?.Value ?? 0);

    public void Add(int day, Trip trip, bool won)
    {
        if (trip.Urgency is null) return;
        _accounts[trip.Account].Trips++;
        _accounts[trip.Account].Wins += won ? 1 : 0;
        Served[day] += won ? ValueOf(trip) : 0;
    }

    public double EfficiencyBeside(Tally optimum) =>
        optimum.Served.TakeLast(JudgedDays).Sum() is > 0 and var most ? Served.TakeLast(JudgedDays).Sum() / most : 1;

    /// <summary>The share of their trips on which each commuter had the lane, lowest first.</summary>
    public double[] Access(Func<int, bool> includes) =>
    [
        .. _accounts.Where((each, account) => each.Trips > 0 && includes(account)).Select(each => (double)each.Wins / each.Trips).Order(),
    ];
}
