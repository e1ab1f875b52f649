using KarmaLane.Core;
using KarmaLane.Core.Roster;

namespace KarmaLane.Cli.Demo;

/// <summary>A city's commuters as a roster, with the plans that they are to have.</summary>
internal sealed class DemoRoster(int commuters, IEnumerable<PlannedTrip> plans) : IRosterSource
{
    private readonly ILookup<string, WeeklyTrip> _plans = plans.ToLookup(
        planned => planned.Trip.Commuter,
        planned => new WeeklyTrip(new Trip(planned.Trip.Auction, planned.Trip.Urgency), [planned.Day]));

    public IEnumerable<RosterRow> Rows =>
        from number in Enumerable.Range(1, commuters)
        let id = DemoCity.Id(number)
        let email = id == DemoCity.Visitor ? $"{id}@example.org" : null
        select new RosterRow(number, id, $"Simulated commuter {number}", email, [$"DEMO-{number:D5}"], null, null)
        {
            Trips = [.. _plans[id]],
        };

    public IReadOnlyList<string> Warnings => [];

    public IReadOnlyList<RowProblem> Problems => [];

    public int ProblemCount => 0;
}
