using System.Collections.Frozen;
using KarmaLane.Audit.Signing;

namespace KarmaLane.Ledger.Schemes;

/// <summary>A scheme as of one revision: its rules, its open day and its recent prices.</summary>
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

    public required LocalDate OpenDay { get; init; }

    public required DayOpened Opening { get; init; }

    /// <summary>Whether the open day has begun to close.</summary>
    public required bool Sealed { get; init; }

    /// <summary>The last days to settle, oldest first.</summary>
    public required IReadOnlyList<Day> RecentDays { get; init; }

    public LocalDate? LastSettled => RecentDays is [.., var last] ? last.Date : null;

    public required Advisor Advisor { get; init; }

    public required VerifierKey Key { get; init; }

    internal int SeasonDaysSoFar { get; init; }

    internal Dictionary<(LocalDate Date, string Auction), int> Overrides { get; init; } = [];

    /// <summary>An auction's place in the open day's rules.</summary>
    public int? IndexOf(string auction) =>
        (_auctions ??= Rules.IndexAuctions().ToFrozenDictionary()).TryGetValue(auction, out var index) ? index : null;

    public int CapacityOn(LocalDate date, AuctionRules auction) =>
        Overrides.GetValueOrDefault((date, auction.Id), auction.Capacity);

    /// <summary>The rules of the open day or of a later service day; null for any other date.</summary>
    public SchemeRules? RulesAhead(LocalDate date)
    {
        if (date == OpenDay) return Rules;
        return date > OpenDay && NextRules.IsServiceDay(date) ? NextRules : null;
    }

    public bool IsPastCutoff(Instant now) => Rules.Clock == Clock.Scheduled && now >= Opening.CutoffAt;

    public bool TakesBids(Instant now) => !Sealed && !IsPastCutoff(now);

    /// <summary>Why no bid can be placed or withdrawn for that date, if none can.</summary>
    public Refusal? RefuseBids(LocalDate date, Instant now)
    {
        if (date == OpenDay) return TakesBids(now) ? null : Refusals.DayClosed(date);
        return date <= LastSettled ? Refusals.DayClosed(date) : Refusals.DayNotOpen(date, OpenDay);
    }
}
