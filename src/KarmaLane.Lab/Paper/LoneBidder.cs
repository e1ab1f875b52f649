using System.Runtime.InteropServices;
using KarmaLane.Core;
using KarmaLane.Core.Pacing;

namespace KarmaLane.Lab.Paper;

/// <summary>Stationary competition: one commuter, against a competing bid d that is drawn afresh each day.</summary>
/// <param name="gainShare">The day's gain ÷ d.</param>
internal sealed class LoneBidder(Pacer pacer, double multiplier, double budget, double gainShare)
{
    private readonly List<Offer> _offers = [];

    public double TimeSaving { get; init; } = Pacer.TimeSaving;

    public Draw Draw { get; init; }

    public PacingState State { get; private set; } = new(multiplier, Karma.RoundDown(budget));

    public double Saved { get; private set; }

    /// <summary>The first budget and all gains.</summary>
    public double Income { get; private set; } = budget;

    public Span<Offer> Offers => CollectionsMarshal.AsSpan(_offers);

    public void PlayDay(Dice dice)
    {
        var (value, competing) = (TimeSaving * dice.Next(Draw), Karma.RoundDown(dice.Next(Draw)));
        var gain = Karma.RoundDown(gainShare * competing.ToDouble());
        var won = pacer.Bid(State, value) > competing;
        State = pacer.Learn(State, won ? competing : Karma.Zero, gain);
        Saved += won ? value : 0;
        Income += gain.ToDouble();
        _offers.Add(new Offer(value, competing.ToDouble()));
    }

    /// <summary>Plays the trial's days, and gives the regret per day against the hindsight bound.</summary>
    public double Regret(Trial trial)
    {
        foreach (var _ in trial.Work.Days(trial.Days, units: 1)) PlayDay(trial.Dice);
        return (Hindsight.Of(Offers, Income).Value - Saved) / trial.Days;
    }
}
