using System.Runtime.CompilerServices;
using KarmaLane.Audit.Log;

namespace KarmaLane.Audit.Replay;

/// <summary>Finds the first account whose line differs from what the rules give. Both sides are in order of account.</summary>
internal static class LineComparison
{
    public static void Expect(ReadOnlySpan<Line> lines, IEnumerable<Line> expected)
    {
        if (FirstDifference(lines, expected) is { } difference) throw Fault.Of(difference);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static string? FirstDifference(ReadOnlySpan<Line> lines, IEnumerable<Line> expected)
    {
        var next = 0;
        foreach (var right in expected)
        {
            if (next == lines.Length || lines[next].Account > right.Account)
            {
                return $"The line of account {right.Account} is missing, and should read {right}.";
            }

            if (lines[next].Account < right.Account) break;
            if (lines[next] != right) return Describe(lines[next], right);
            next++;
        }

        return next < lines.Length ? $"There should be no line for account {lines[next].Account}." : null;
    }

    private static string Describe(Line line, Line right)
    {
        var account = $"account {line.Account}";
        var first = Fault.Difference($"The auction of {account}", line.Auction, right.Auction)
            ?? Fault.Difference($"The bid of {account}", line.Bid, right.Bid)
            ?? Fault.Difference($"The result of {account}", line.Won ? "a win" : "a loss", right.Won ? "a win" : "a loss")
            ?? Fault.Difference($"The payment of {account}", line.Paid, right.Paid)
            ?? Fault.Difference($"The gain of {account}", line.Gained, right.Gained)
            ?? Fault.Difference($"The balance of {account}", line.Balance, right.Balance);
        return $"{first} Its line should read {right}.";
    }
}
