using NodaTime;

namespace KarmaLane.Core.Schemes;

/// <summary>One round of one service day. They compare in the order in which they are held.</summary>
/// <param name="Index">The round's place in that day's rules, which is 0 in a scheme that names no rounds.</param>
public readonly record struct DayRound(LocalDate Date, int Index = 0) : IComparable<DayRound>
{
    public static bool operator <(DayRound left, DayRound right) => left.CompareTo(right) < 0;

    public static bool operator >(DayRound left, DayRound right) => left.CompareTo(right) > 0;

    public static bool operator <=(DayRound left, DayRound right) => left.CompareTo(right) <= 0;

    public static bool operator >=(DayRound left, DayRound right) => left.CompareTo(right) >= 0;

    public int CompareTo(DayRound other) => (Date, Index).CompareTo((other.Date, other.Index));
}
