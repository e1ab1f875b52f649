using KarmaLane.Core.Pacing;
using KarmaLane.Core.Schemes;

namespace KarmaLane.Core.Roster;

/// <summary>One trip of a weekly plan.</summary>
public sealed record Trip(string Auction, Urgency Urgency);

/// <summary>A trip that a roster gives for some days of each week. Its auction says which round it is in.</summary>
/// <param name="Days">Null for every service day.</param>
public sealed record WeeklyTrip(Trip Trip, IReadOnlyList<Weekday>? Days = null);

/// <summary>One commuter of a roster file. What is null was blank or absent, and is left as it is.</summary>
/// <param name="Trip">A plan for every service day.</param>
public sealed record RosterRow(
    int Row, string Id, string? Name, string? Email, IReadOnlyList<string>? Plates, string? Tag, Trip? Trip)
{
    /// <summary>All that the row plans: at most one trip for each weekday and round. Left unset, it is just its trip.</summary>
    public IReadOnlyList<WeeklyTrip> Trips { get => field ?? (Trip is null ? [] : [new(Trip)]); init; }
}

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
