using System.Runtime.CompilerServices;
using KarmaLane.Core.Pacing;

namespace KarmaLane.Lab.Cities;

/// <summary>The people of a simulated city, as a population file describes them. Every field has a default.</summary>
public sealed record Population
{
    /// <summary>Accounts on the first day. When left out, enough for the traffic, or five travellers for each place.</summary>
    public int? Commuters { get; init; }

    /// <summary>Newcomers a day, as a share of <see cref="Commuters"/>.</summary>
    public double Joining { get; init; }

    /// <summary>Each commuter's chance of leaving on a day.</summary>
    public double Leaving { get; init; }

    /// <summary>The share who choose the adaptive strategy, the rest pacing. When left out, all follow the scheme's default.</summary>
    public double? Adaptive { get; init; }

    /// <summary>Each auction's part of the trips, by id. When left out, it is in proportion to capacity.</summary>
    public IReadOnlyDictionary<string, double>? Demand { get; init; }

    public IReadOnlyList<Group> Groups { get; init; } = [new Group()];

    /// <summary>The mean of a figure over all commuters.</summary>
    internal double Mean(Func<Group, double> figure) =>
        Groups.Sum(group => group.Share * figure(group)) / Groups.Sum(group => group.Share);
}

/// <summary>Commuters who behave alike.</summary>
public sealed record Group
{
    public string? Name { get; init; }

    /// <summary>The group's size beside the others'. Shares need not add up to 1.</summary>
    public double Share { get; init; } = 1;

    /// <summary>The chance of travelling on a day. It is 0 for idle accounts.</summary>
    public double Travel { get; init; } = 1;

    /// <summary>Whether they bid 0 on the days they do not travel, to collect the dividend.</summary>
    public bool BidsZero { get; init; }

    public UrgencyDistribution Urgency { get; init; } = new();

    /// <summary>Each member multiplies their urgencies by a factor of their own, uniform from this to 1.</summary>
    public double LeastScale { get; init; } = 1;

    /// <summary>Overrides <see cref="Population.Adaptive"/> and the scheme's default.</summary>
    public Strategy? Strategy { get; init; }
}

/// <summary>One of <see cref="Values"/>; or log-normal around <see cref="Median"/>, capped at 1; or else uniform.</summary>
public sealed record UrgencyDistribution
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    public double? Median { get; init; }

    public double? Sigma { get; init; }

    /// <summary>Equally likely. Repeat a value to make it more so.</summary>
    public IReadOnlyList<double>? Values { get; init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Draw(Dice dice)
    {
        if (Values is { } values) return values[dice.Below(values.Count)];
        return Median is { } median ? Math.Min(1, median * Math.Exp((Sigma ?? 1) * dice.Normal())) : dice.Between(Min ?? 0, Max ?? 1);
    }
}
