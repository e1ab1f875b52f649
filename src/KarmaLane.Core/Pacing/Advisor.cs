using System.Runtime.CompilerServices;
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

/// <summary>Gives one day's advice to every commuter of a scheme, each by their own strategy. Threads can share one.</summary>
/// <remarks>With seasons, everyone follows strategy A, which already finds each commuter's own multiplier.</remarks>
public sealed class Advisor(SchemeRules rules, PriceHistory history)
{
    private readonly double[] _timeSavings = [.. rules.Auctions.Select(auction => auction.TimeSaving)];
    private readonly KarmaPacing _karma = new(rules.Pacing);
    private readonly AdaptivePacing _adaptive = new(rules, history);
    private readonly BudgetPacing? _budget = rules.Redistribution.SeasonDays is { } days
        ? new(rules.Pacing, rules.Endowment.ToDouble() / (days * rules.RoundsADay()))
        : null;

    public PriceHistory History => history;

    /// <summary>Whether a day can change the <see cref="Learning"/> of a commuter with this strategy.</summary>
    public bool Learns(Strategy strategy) => _budget is not null || strategy == Strategy.Adaptive;

    /// <summary>The state under strategy K or A. It follows from payments alone, so it tells nothing of stated urgencies.</summary>
    public PacingState StateOf(Karma balance, Learning learning) => _budget is null
        ? _karma.StateAt(balance, rules.Endowment)
        : new PacingState(learning.Multiplier ?? rules.Pacing.InitialMultiplier, balance);

    /// <summary>The μ behind the advice. An adaptive commuter's reflects their past urgencies: never show it to an operator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MultiplierOf(Strategy strategy, Karma balance, Learning learning)
    {
        // Inlined with all that it calls, since a settlement and the lab ask this of every commuter in turn.
        if (_budget is not null) return learning.Multiplier ?? rules.Pacing.InitialMultiplier;
        if (strategy == Strategy.Adaptive && _adaptive.MultiplierOf(balance, new Habits(learning.Habits)) is { } learned) return learned;
        return _karma.Bounded(_karma.StateAt(balance, rules.Endowment).Multiplier);
    }

    /// <param name="auction">The auction's place in the rules.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Karma Recommend(Strategy strategy, Karma balance, Learning learning, int auction, Urgency urgency) =>
        new PacingState(MultiplierOf(strategy, balance, learning), balance).Bid(urgency, _timeSavings[auction]);

    /// <summary>Learns from a settled round, on which every enrolled commuter has a stake, bid or not.</summary>
    /// <param name="urgency">What the commuter stated, if they bid by urgency.</param>
    public Learning Learn(Strategy strategy, Learning learning, in Stake stake, Urgency? urgency)
    {
        if (_budget is not null)
        {
            return learning with { Multiplier = _budget.Learn(StateOf(stake.Opening, learning), stake.Paid - stake.Gained).Multiplier };
        }

        return new Learning(Multiplier: null, strategy == Strategy.Adaptive ? _adaptive.Learn(learning.Habits, stake, urgency) : learning.Habits);
    }
}
