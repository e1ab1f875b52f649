using KarmaLane.Core;

namespace KarmaLane.Audit;

/// <summary>An audit stops at its first fault. Faults are thrown within this library, and leave it as refusals.</summary>
internal static class Fault
{
    public static RefusedException Of(string message) => new(new Refusal(RefusalCode.InvalidRequest, message));

    public static void Unless(bool holds, string message)
    {
        if (!holds) throw Of(message);
    }

    public static void Expect<T>(string what, T actual, T expected)
    {
        if (Difference(what, actual, expected) is { } message) throw Of(message);
    }

    public static string? Difference<T>(string what, T actual, T expected) => EqualityComparer<T>.Default.Equals(actual, expected)
        ? null
        : $"{what} is {actual?.ToString() ?? "none"}, but should be {expected?.ToString() ?? "none"}.";

    public static Outcome<T> Catch<T>(Func<T> check)
    {
        try
        {
            return check();
        }
        catch (RefusedException fault)
        {
            return fault.Refusal;
        }
    }
}
