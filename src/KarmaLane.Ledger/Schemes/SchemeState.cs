using System.Collections.Frozen;
using KarmaLane.Audit.Signing;

namespace KarmaLane.Ledger.Schemes;

/// <summary>A scheme as of one revision: its rules, its open round and its recent prices.</summary>
public sealed class SchemeState : IHasRevision
{
    private FrozenDictionary<string, int>? _auctions;

    public required int Id { get; init; }

    public required string Slug { get; init; }

    public required Revision Revision { get; init; }

    /// <summary>The rules of the open day.</summary>
    public required SchemeRules Rules { get; init; }

    /// <summary>The rules as last set, which hold from the next day to open.</summary>
    public required SchemeRules NextRules { get; init; }

    /// <summary>The open round or, once the scheme has ended, the last.</summary>
    public required DayRound Open { get; init; }

    public LocalDate OpenDay => Open.Date;

    /// <summary>Null where the day names no rounds.</summary>
    public RoundRules? OpenRound => Rules.RoundAt(Open.Index);

    public required DayOpened Opening { get; init; }

    /// <summary>Whether the open round has begun to close.</summary>
    public required bool Sealed { get; init; }

    public required bool Ended { get; init; }

    /// <summary>Whether it is left out of the public lists.</summary>
    public required bool Archived { get; init; }

    /// <summary>The last rounds to settle, oldest first.</summary>
    public required IReadOnlyList<Day> RecentDays { get; init; }

    public DayRound? LastSettled => RecentDays is [.., var last] ? last.When : null;

    /// <summary>Whether any day, from the recent ones on, names rounds.</summary>
    public bool HasRounds => (Rules.Rounds ?? NextRules.Rounds) is not null || RecentDays.Any(day => day.Round is not null);

    public required Advisor Advisor { get; init; }

    public required VerifierKey Key { get; init; }

    public required Capacities Capacities { get; init; }

    internal DayRound FirstUnsettled => Ended ? Open with { Index = Open.Index + 1 } : Open;

    internal int SeasonDaysSoFar { get; init; }

    internal bool RemembersAllDays { get; init; }

    internal Dictionary<LaneShut, Shutting> Shuttings { get; init; } = [];

    /// <summary>An auction's place in the open day's rules.</summary>
    public int? IndexOf(string auction) =>
        (_auctions ??= Rules.IndexAuctions().ToFrozenDictionary()).TryGetValue(auction, out var index) ? index : null;

    /// <summary>The round of the auction at that place.</summary>
    public int RoundOfAuction(int auction) => Rules.RoundOf(Rules.Auctions[auction]);

    public int CapacityOn(LocalDate date, AuctionRules auction) => Capacities.On(date, auction.Id)?.Capacity ?? auction.Capacity;

    /// <summary>The operator's reason, if they have closed the lane ahead of its cut-off.</summary>
    public string? WhyClosed(LocalDate date, string auction) =>
        Capacities.On(date, auction) is { Capacity: 0 } closed ? closed.Reason : null;

    public Shutting? ShuttingOf(LocalDate date, string? auction) =>
        Shuttings.Count == 0 || auction is null ? null : Shuttings.GetValueOrDefault(new LaneShut(date, auction));

    /// <summary>The rules of the open day or of a later service day; null for any other date.</summary>
    public SchemeRules? RulesAhead(LocalDate date)
    {
        if (Ended) return null;
        if (date == OpenDay) return Rules;
        return date > OpenDay && NextRules.IsServiceDay(date) ? NextRules : null;
    }

    /// <summary>The open round and all that follow it, to the last day if there is one.</summary>
    public IEnumerable<DayRound> RoundsAhead()
    {
        for (DayRound? next = Ended ? null : Open; next is { } round; next = RulesAhead(round.Date)!.RoundAfter(round, NextRules))
        {
            yield return round;
        }
    }

    public bool IsPastCutoff(Instant now) => !Ended && Rules.Clock == Clock.Scheduled && now >= Opening.CutoffAt;

    public bool TakesBids(Instant now) => !Ended && !Sealed && !IsPastCutoff(now);

    /// <summary>Why no bid can be placed or withdrawn in that round, if none can.</summary>
    public Refusal? RefuseBids(DayRound round, Instant now)
    {
        if (round == Open && TakesBids(now)) return null;
        return round == Open || round <= LastSettled ? Closed(round) : NotOpen(round);
    }

    public Refusal Closed(DayRound round) => Refusals.DayClosed(round.Date, IdOf(round));

    public Refusal NotOpen(DayRound round)
    {
        var instead = (Ended, OpenRound) switch
        {
            (true, _) => $"The scheme ended with {OpenDay.ToIso()}.",
            (_, null) => $"The open day is {OpenDay.ToIso()}.",
            (_, var open) => $"The open round is {open.Id} of {OpenDay.ToIso()}. A dated trip can bid in a later one.",
        };
        return Refusals.NotOpen(round.Date, IdOf(round), instead);
    }

    // Any other day is closed, or yet to open, as a whole.
    private string? IdOf(DayRound round) => round.Date == OpenDay ? Rules.Rounds?.ElementAtOrDefault(round.Index)?.Id : null;
}
