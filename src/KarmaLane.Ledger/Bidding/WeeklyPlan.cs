using KarmaLane.Core.Roster;

namespace KarmaLane.Ledger.Bidding;

/// <summary>A commuter's trip, or none, for each round and weekday.</summary>
public sealed class WeeklyPlan(SchemeState scheme)
{
    private const int Week = 7;

    private readonly Trip?[] _trips = new Trip?[Week * scheme.NextRules.RoundsADay()];

    public bool IsEmpty => Array.TrueForAll(_trips, trip => trip is null);

    internal string?[] Auctions => Array.ConvertAll(_trips, trip => trip?.Auction);

    internal double[] Urgencies => Array.ConvertAll(_trips, trip => trip?.Urgency.Value ?? 0);

    /// <param name="round">Its place in the rules as last set.</param>
    public Trip? this[int round, Weekday day]
    {
        get => _trips[(round * Week) + (int)day];
        set => _trips[(round * Week) + (int)day] = value;
    }

    /// <summary>An auction that the rules have lost counts for the first round, where its owner can see and replace it.</summary>
    public static int RoundOf(SchemeState scheme, string auction) => scheme.NextRules.RoundOf(auction)
        ?? scheme.NextRules.FindRound(scheme.IndexOf(auction) is { } index ? scheme.Rules.Auctions[index].Round : null)
        ?? 0;

    public Dictionary<Weekday, Trip> In(int round) =>
        Enum.GetValues<Weekday>().Where(day => this[round, day] is not null).ToDictionary(day => day, day => this[round, day]!);

    /// <summary>What the plan would bid in a round that is open or to come.</summary>
    public Trip? For(DayRound round)
    {
        var rules = scheme.RulesAhead(round.Date);
        return Enumerable.Range(0, _trips.Length / Week).Select(each => this[each, round.Date.ToWeekday()])
            .FirstOrDefault(trip => trip is not null && rules?.RoundOf(trip.Auction) == round.Index);
    }

    internal static WeeklyPlan Of(SchemeState scheme, PlanRow? row)
    {
        var plan = new WeeklyPlan(scheme);
        var stored = from each in (row?.Auctions ?? []).Index()
                     where each.Item is not null
                     orderby scheme.NextRules.RoundOf(each.Item) is null
                     select (Place: each.Index, Auction: each.Item!);
        foreach (var (place, auction) in stored)
        {
            plan[RoundOf(scheme, auction), (Weekday)(place % Week)] ??= new Trip(auction, new Urgency(row!.Urgencies[place]));
        }

        return plan;
    }
}
