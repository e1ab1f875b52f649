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

/// <summary>Commits to the day's seed, and to its instants, so that a replay needs no time zone data.</summary>
public sealed record DayOpened(string SeedHash, Instant CutoffAt, IReadOnlyList<WindowEnd> Auctions) : LogEvent(Kinds.Opening)
{
    public static DayOpened Under(SchemeRules rules, LocalDate date, Seed seed) => new(
        seed.Hash, rules.CutoffOn(date),
        [.. rules.Auctions.Select(auction => new WindowEnd(auction.Id, rules.WindowOn(date, auction).End))]);
}

public sealed record CapacitySet(LocalDate Date, string Auction, int Capacity) : LogEvent(Kinds.Capacity);

/// <summary>A line for each commuter who joins or returns.</summary>
public sealed record Joined() : LogEvent(Kinds.Join);

public sealed record Left() : LogEvent(Kinds.Leave);

/// <summary>A line for each bidder and recipient.</summary>
/// <param name="SeasonDay">How many days of the season have settled, or 0 with no seasons.</param>
public sealed record DaySettled(
    string Seed, Instant CutoffAt, IReadOnlyList<AuctionResult> Auctions, Karma Paid, int Recipients, Karma Dividend, int SeasonDay)
    : LogEvent(Kinds.Settlement);

/// <summary>A line for each balance that returns to the endowment.</summary>
public sealed record SeasonEnded() : LogEvent(Kinds.Season);

/// <summary>A line for each winner of that auction. Those who have left gain nothing, and are not counted as repaid.</summary>
public sealed record Refunded(LocalDate Date, string Auction, int Repaid, Karma Total) : LogEvent(Kinds.Refund);

public sealed record Adjusted() : LogEvent(Kinds.Adjustment);
