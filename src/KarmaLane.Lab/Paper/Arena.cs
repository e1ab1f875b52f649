using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Pacing;

namespace KarmaLane.Lab.Paper;

/// <summary>What a commuter who ignores the advice has to go on.</summary>
/// <param name="TopBid">The advice for the highest urgency.</param>
internal readonly record struct Situation(double Advice, double TopBid, double RecentPrice);

/// <summary>Simultaneous learning: everyone bids every day, in one of several parallel auctions picked at random.</summary>
/// <param name="states">Each commuter's, by account number less 1. They are changed in place.</param>
internal sealed class Arena(PacingState[] states, int auctions, int places, Recipients to)
{
    private readonly DayBook _book = new(states.Length, auctions);
    private readonly Redistribution _redistribution = new(to, Ceiling: null, SeasonDays: null);
    private readonly int[] _capacities = [.. Enumerable.Repeat(places, auctions)];
    private readonly double[] _values = new double[states.Length];
    private double _recentPrice;
    private Karma _pool;

    public Draw Draw { get; init; }

    /// <summary>How the first commuter bids, if not as advised.</summary>
    public Func<Situation, double>? Deviation { get; init; }

    public ReadOnlySpan<PacingState> States => states;

    /// <summary>The value of the time that each commuter has saved.</summary>
    public double[] Saved { get; } = new double[states.Length];

    public void PlayDay(Pacer pacer, Dice dice)
    {
        _book.Reset();
        for (var i = 0; i < states.Length; i++)
        {
            _values[i] = Pacer.TimeSaving * dice.Next(Draw);
            var bid = pacer.Bid(states[i], _values[i]);
            if (i == 0 && Deviation is { } deviate)
            {
                bid = Karma.RoundDown(deviate(new(bid.ToDouble(), pacer.Bid(states[i], Pacer.TimeSaving).ToDouble(), _recentPrice)));
            }

            _book.Enrol(i + 1, states[i].Balance);
            _book.Place(i + 1, auctions == 1 ? 0 : dice.Below(auctions), bid);
        }

        var (_, payout) = _book.ClearAndSettle(_capacities, dice.NextSeed(), _redistribution, _pool);
        _pool = payout.Pool;
        _recentPrice += 0.1 * ((payout.Paid.ToDouble() / (auctions * places)) - _recentPrice);
        for (var i = 0; i < states.Length; i++)
        {
            ref readonly var stake = ref _book[i + 1];
            states[i] = pacer.Learn(states[i], stake.Paid, stake.Gained);
            Saved[i] += stake.Won ? _values[i] : 0;
        }
    }
}
