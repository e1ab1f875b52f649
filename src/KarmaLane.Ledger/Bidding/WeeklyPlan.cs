using KarmaLane.Core.Roster;

namespace KarmaLane.Ledger.Bidding;

/// <summary>A commuter's trip, or none, for each round and weekday.</summary>
public sealed class WeeklyPlan(SchemeState scheme)
{
    private const int Week = 7;

    private readonly Trip?[] _trips = new Trip?[Week * scheme.NextRules.RoundsADay()];

    private readonly List<(Weekday Day, Trip Trip)> _displaced = [];

    /// <summary>Trips that a change of rules has left without a place, since another has their weekday and round.</summary>
    public IReadOnlyList<(Weekday Day, Trip Trip)> Displaced => _displaced;

    public bool IsEmpty => Array.TrueForAll(_trips, trip => trip is null);

    internal string?[] Auctions => Array.ConvertAll(_trips, trip => trip?.Auction);

    internal double[] Urgencies => Array.ConvertAll(_trips, trip => trip?.Urgency.Value ?? 0);

    /// <param name="round">Its place in the rules as last set.</param>
    public Trip? this[int round, Weekday day]
    {
        get => _trips[(round * Week) + (int)day];
        set => _trips[(round * Week) + (int)day] = value;
    }

    /// <summary>Whether neither the open day nor those after it hold the auction.</summary>
    public static bool IsLost(SchemeState scheme, string auction) =>
        scheme.IndexOf(auction) is null && scheme.NextRules.RoundOf(auction) is null;

    /// <summary>An auction whose round the rules have lost counts for the first.</summary>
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
            // A lost auction stays where it was, so that its owner can see and replace it.
            var round = IsLost(scheme, auction) && place < plan._trips.Length ? place / Week : RoundOf(scheme, auction);
            var (day, trip) = ((Weekday)(place % Week), new Trip(auction, new Urgency(row!.Urgencies[place])));
            if (plan[round, day] is null) plan[round, day] = trip;
            else plan._displaced.Add((day, trip));
        }

        return plan;
    }
}
