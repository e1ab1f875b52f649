using System.Runtime.CompilerServices;

namespace KarmaLane.Core.Auctions;

public enum Recipients
{
    Bidders,
    Everyone,
    Nobody,
}

/// <summary>Who shares the pool.</summary>
/// <param name="Ceiling">An account that holds this much before settlement gets no dividend.</param>
/// <param name="SeasonDays">With no recipients, the service days after which all balances return to the endowment.</param>
public sealed record Redistribution(Recipients To, Karma? Ceiling, int? SeasonDays)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Includes(bool hasBid, Karma balance) =>
        (To == Recipients.Everyone || (To == Recipients.Bidders && hasBid)) && !(balance >= Ceiling);

    /// <summary>The days of the season that have settled, counting today. It is 0 in a scheme with no seasons.</summary>
    public int SeasonDayAfter(int daysSoFar) => SeasonDays is null ? 0 : daysSoFar + 1;

    public bool EndsSeason(int seasonDay) => seasonDay >= SeasonDays;
}
