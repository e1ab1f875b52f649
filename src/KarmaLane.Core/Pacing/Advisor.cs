using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Core.Pacing;

public enum Strategy
{
    Pacing,
    Adaptive,
}

/// <summary>What a commuter's strategy carries from day to day, besides the balance. It is all empty under strategy K.</summary>
/// <param name="Multiplier">Strategy A's μ, once a day has settled.</param>
/// <param name="Habits">The adaptive strategy's state, once it has any.</param>
public readonly record struct Learning(double? Multiplier, byte[]? Habits);

/// <summary>Gives one day's advice to every commuter of a scheme, each by their own strategy.</summary>
public sealed class Advisor(SchemeRules rules, PriceHistory history)
{
    private readonly KarmaPacing _karma = new(rules.Pacing);
    private readonly BudgetPacing? _budget =
        rules.Redistribution.SeasonDays is { } days ? new(rules.Pacing, rules.Endowment.ToDouble() / days) : null;

    public PriceHistory History => history;

    /// <summary>Whether a day changes the <see cref="Learning"/> of a commuter with this strategy.</summary>
    public bool Learns(Strategy strategy) => _budget is not null || strategy == Strategy.Adaptive;

    public PacingState StateOf(Karma balance, Learning learning) => _budget is null
        ? _karma.StateAt(balance, rules.Endowment)
        : new PacingState(learning.Multiplier ?? rules.Pacing.InitialMultiplier, balance);

    /// <param name="auction">The auction's place in the rules.</param>
    public Karma Recommend(Strategy strategy, Karma balance, Learning learning, int auction, Urgency urgency)
    {
        _ = strategy;
        var state = StateOf(balance, learning);
        var timeSaving = rules.Auctions[auction].TimeSaving;
        return _budget is null ? _karma.Bid(state, urgency, timeSaving) : BudgetPacing.Bid(state, urgency, timeSaving);
    }

    /// <summary>Learns from a settled day, on which every enrolled commuter has a stake, bid or not.</summary>
    /// <param name="urgency">What the commuter stated, if they bid by urgency.</param>
    public Learning Learn(Strategy strategy, Learning learning, in Stake stake, Urgency? urgency)
    {
        _ = (strategy, urgency);
        return learning with { Multiplier = _budget?.Learn(StateOf(stake.Opening, learning), stake.Paid).Multiplier };
    }
}
