using KarmaLane.Core.Pacing;

namespace KarmaLane.Core.Roster;

/// <summary>One trip of a weekly plan.</summary>
public sealed record Trip(string Auction, Urgency Urgency);

/// <summary>One commuter of a roster file. What is null was blank or absent, and is left as it is.</summary>
/// <param name="Trip">A plan for every service day.</param>
public sealed record RosterRow(int Row, string Id, string? Name, string? Email, IReadOnlyList<string>? Plates, string? Tag, Trip? Trip);

/// <summary>A roster being read. Its warnings and problems are complete once all rows have been taken.</summary>
public interface IRosterSource
{
    /// <summary>The good rows, in order. They can be enumerated once.</summary>
    IEnumerable<RosterRow> Rows { get; }

    IReadOnlyList<string> Warnings { get; }

    /// <summary>The first <see cref="Limits.ListedProblems"/> of <see cref="ProblemCount"/>.</summary>
    IReadOnlyList<RowProblem> Problems { get; }

    int ProblemCount { get; }
}
