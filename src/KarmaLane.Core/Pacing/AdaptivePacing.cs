using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Core.Pacing;

/// <summary>
/// Bids Δv ÷ μ as strategy K does, but finds μ from the commuter's own past trips: it is the multiplier at which they would
/// have spent what they earn. A balance above or below a small reserve then loosens or tightens it.
/// </summary>
internal sealed class AdaptivePacing
{
    // Tuned by simulating cities; docs/lab.md gives the scores. Prices and the largest reserve are in endowments.
    private const double SteadyPrice = 0.225;
    private const double ReservePower = 5;
    private const double MostReserve = 1.1;
    private const double LeastReserveInWins = 1.7;
    private const double SharePower = 0.2;
    private const double BidPower = 0.035;

    private readonly SchemeRules _rules;
    private readonly Market _market;
    private readonly double _maxTimeSaving;
    private readonly double _reserve;

    public AdaptivePacing(SchemeRules rules, PriceHistory history)
    {
        _rules = rules;
        _market = new Market(history, rules.Auctions.Select(auction => auction.Id));
        _maxTimeSaving = rules.LargestTimeSaving();

        // The mean balance is always k₁. So where all follow this advice, prices move until the reserve is k₁, and stay there.
        var endowment = rules.Endowment.ToDouble();
        var anchor = endowment * Math.Pow(_market.Price / (SteadyPrice * endowment), ReservePower);
        _reserve = Math.Min(Math.Max(LeastReserveInWins * _market.Price, anchor), MostReserve * endowment);
    }

    private bool PaysOnDaysOff => _rules.Redistribution.To == Recipients.Everyone;

    /// <summary>Null until there is a trip and a price to learn from.</summary>
    public double? MultiplierOf(Karma balance, Habits habits)
    {
        if (habits.Trips == 0 || _market.Price == 0) return null;

        var wealth = Math.Clamp(balance.ToDouble() / _reserve, 0.01, 100);
        var earnedPerTrip = _market.Dividend / (PaysOnDaysOff ? Math.Max(habits.TravelShare, 0.01) : 1);
        var affordable = earnedPerTrip / _market.Price;
        var threshold = habits.Threshold(affordable * Math.Pow(wealth, SharePower));
        var learnt = _maxTimeSaving * threshold / _market.Price;

        // A few trips say little, the more so where few are affordable. Until there are more, the scheme's μ₁ has a say.
        var doubt = 1 / (1 + (habits.Trips * Math.Clamp(5 * affordable, 0.05, 1)));
        return learnt * Math.Pow(_rules.Pacing.InitialMultiplier / learnt, doubt) / Math.Pow(wealth, BidPower);
    }

    /// <summary>Gives back the same array when the day taught nothing, and never changes it.</summary>
    public byte[]? Learn(byte[]? habits, in Stake stake, Urgency? urgency)
    {
        if (stake.Auction is { } auction && urgency is { } stated)
        {
            var value = _rules.Auctions[auction].TimeSaving * stated.Value / _maxTimeSaving;
            habits = new Habits(habits).AfterTrip(value, _market.RelativePriceOf(auction));
        }

        return PaysOnDaysOff ? new Habits(habits).AfterDay(stake.HasBid) : habits;
    }
}
