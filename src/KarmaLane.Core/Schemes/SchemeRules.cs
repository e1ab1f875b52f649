using System.Text.Json;
using System.Text.Json.Serialization;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Json;
using KarmaLane.Core.Pacing;
using NodaTime;

namespace KarmaLane.Core.Schemes;

public enum Clock
{
    Scheduled,
    Manual,
}

/// <summary>One priority lane in one time window, held every service day.</summary>
/// <param name="To">Midnight means the end of the day, and any other time before the start is on the next date.</param>
/// <param name="TimeSaving">The paper's Δ.</param>
public sealed record AuctionRules(string Id, string Name, LocalTime From, LocalTime To, int Capacity, double TimeSaving)
{
    /// <summary>The id of its round; null in a scheme that names no rounds.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Round { get; init; }
}

/// <summary>One period of the paper, with its own cut-off, seed, settlement and dividend.</summary>
/// <param name="DayBefore">Whether the cut-off falls on the calendar day before the service date.</param>
public sealed record RoundRules(string Id, string Name, LocalTime Cutoff, bool DayBefore);

/// <summary>A scheme's rules, checked and with every default filled in. <see cref="SchemeDraft"/> makes them.</summary>
public record SchemeRules
{
    public required string Name { get; init; }

    public required DateTimeZone TimeZone { get; init; }

    public required Clock Clock { get; init; }

    public required LocalDate FirstDay { get; init; }

    // What a scheme does not use stays out of its log, which earlier releases can then still read.
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public LocalDate? LastDay { get; init; }

    /// <summary>With rounds, that of the first.</summary>
    public required LocalTime Cutoff { get; init; }

    /// <summary>In the order in which they are held. Null for the one round that has no name.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RoundRules>? Rounds { get; init; }

    public required IReadOnlyList<Weekday> ServiceDays { get; init; }

    public required IReadOnlyList<LocalDate> Holidays { get; init; }

    public required Karma Endowment { get; init; }

    public required Redistribution Redistribution { get; init; }

    public required Strategy Strategy { get; init; }

    public required PacingParameters Pacing { get; init; }

    public required IReadOnlyList<AuctionRules> Auctions { get; init; }

    /// <summary>Each auction's place in <see cref="Auctions"/>, by id.</summary>
    public Dictionary<string, int> IndexAuctions() => Auctions.Index().ToDictionary(each => each.Item.Id, each => each.Index);

    public double LargestTimeSaving() => Auctions.Max(auction => auction.TimeSaving);

    /// <summary>Compares what the log would hold, because a record's own equality compares lists by reference.</summary>
    public bool IsSameAs(SchemeRules other) => JsonSerializer.Serialize(this, KarmaJson.Options) == JsonSerializer.Serialize(other, KarmaJson.Options);
}
