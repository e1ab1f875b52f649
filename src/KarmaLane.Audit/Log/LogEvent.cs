using System.Text.Json.Serialization;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Audit.Log;

/// <summary>The kinds of entry. The ledger's SQL guards name them too.</summary>
public static class Kinds
{
    public const string Key = "key";
    public const string Rules = "rules";
    public const string Opening = "opening";
    public const string Capacity = "capacity";
    public const string Join = "join";
    public const string Leave = "leave";
    public const string Settlement = "settlement";
    public const string Season = "season";
    public const string Refund = "refund";
    public const string Adjustment = "adjustment";
    public const string Closure = "closure";
    public const string Reopening = "reopening";
    public const string Shutting = "shutting";
    public const string End = "end";
}

[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(KeySet), Kinds.Key)]
[JsonDerivedType(typeof(RulesSet), Kinds.Rules)]
[JsonDerivedType(typeof(DayOpened), Kinds.Opening)]
[JsonDerivedType(typeof(CapacitySet), Kinds.Capacity)]
[JsonDerivedType(typeof(Joined), Kinds.Join)]
[JsonDerivedType(typeof(Left), Kinds.Leave)]
[JsonDerivedType(typeof(DaySettled), Kinds.Settlement)]
[JsonDerivedType(typeof(SeasonEnded), Kinds.Season)]
[JsonDerivedType(typeof(Refunded), Kinds.Refund)]
[JsonDerivedType(typeof(Adjusted), Kinds.Adjustment)]
[JsonDerivedType(typeof(ClosureSet), Kinds.Closure)]
[JsonDerivedType(typeof(ClosureLifted), Kinds.Reopening)]
[JsonDerivedType(typeof(LaneShut), Kinds.Shutting)]
[JsonDerivedType(typeof(SchemeEnded), Kinds.End)]
public abstract record LogEvent([property: JsonIgnore] string Kind)
{
    /// <summary>How many commuters an entry of this kind adds, given its number of lines.</summary>
    public int CommutersAdded(int lines) => this switch
    {
        Joined => lines,
        Left => -lines,
        _ => 0,
    };
}

/// <summary>From here on, checkpoints are signed with this key. It is always entry 0, and appears again when it is replaced.</summary>
public sealed record KeySet(string Key) : LogEvent(Kinds.Key);

/// <summary>These rules hold from the next day to open.</summary>
public sealed record RulesSet(SchemeRules Rules) : LogEvent(Kinds.Rules);

public sealed record WindowEnd(string Id, Instant EndsAt);

/// <summary>Commits to the round's seed, and to its instants, so that a replay needs no time zone data.</summary>
public sealed record DayOpened(string SeedHash, Instant CutoffAt, IReadOnlyList<WindowEnd> Auctions) : LogEvent(Kinds.Opening)
{
    /// <summary>The round's id; null in a scheme that names no rounds.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Round { get; init; }

    /// <summary>The opening of a day's first round.</summary>
    public static DayOpened Under(SchemeRules rules, LocalDate date, Seed seed) => Of(rules, new DayRound(date), seed);

    public static DayOpened Of(SchemeRules rules, DayRound round, Seed seed)
    {
        var windows = from auction in rules.AuctionsIn(round.Index)
                      select new WindowEnd(auction.Id, rules.WindowOn(round.Date, auction).End);
        return new(seed.Hash, rules.CutoffOf(round), [.. windows]) { Round = rules.RoundAt(round.Index)?.Id };
    }
}

public sealed record CapacitySet(LocalDate Date, string Auction, int Capacity) : LogEvent(Kinds.Capacity);

/// <summary>Sets capacities over a range of dates, both ends included, in the rounds that have yet to settle.</summary>
/// <param name="Auctions">Null for all, whatever the rules then call them.</param>
public sealed record ClosureSet(LocalDate From, LocalDate To, IReadOnlyList<string>? Auctions, int Capacity)
    : LogEvent(Kinds.Closure)
{
    public bool Covers(LocalDate date, string auction) => From <= date && date <= To && Auctions?.Contains(auction) != false;
}

/// <param name="Closure">The index of the entry that set it.</param>
public sealed record ClosureLifted(long Closure) : LogEvent(Kinds.Reopening);

/// <summary>Ends the permits of an auction that has been refunded.</summary>
public sealed record LaneShut(LocalDate Date, string Auction) : LogEvent(Kinds.Shutting);

/// <summary>Stands in place of an opening, after the last day.</summary>
public sealed record SchemeEnded() : LogEvent(Kinds.End);

/// <summary>A line for each commuter who joins or returns.</summary>
public sealed record Joined() : LogEvent(Kinds.Join);

public sealed record Left() : LogEvent(Kinds.Leave);

/// <summary>A line for each bidder and recipient.</summary>
/// <param name="SeasonDay">How many days of the season have settled, or 0 with no seasons.</param>
public sealed record DaySettled(
    string Seed, Instant CutoffAt, IReadOnlyList<AuctionResult> Auctions, Karma Paid, int Recipients, Karma Dividend, int SeasonDay)
    : LogEvent(Kinds.Settlement)
{
    /// <inheritdoc cref="DayOpened.Round"/>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Round { get; init; }
}

/// <summary>A line for each balance that returns to the endowment.</summary>
public sealed record SeasonEnded() : LogEvent(Kinds.Season);

/// <summary>A line for each winner of that auction. Those who have left gain nothing, and are not counted as repaid.</summary>
public sealed record Refunded(LocalDate Date, string Auction, int Repaid, Karma Total) : LogEvent(Kinds.Refund);

public sealed record Adjusted() : LogEvent(Kinds.Adjustment);
