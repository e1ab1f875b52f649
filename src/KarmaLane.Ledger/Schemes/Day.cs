using System.Text.Json.Serialization;
using KarmaLane.Core.Json;

namespace KarmaLane.Ledger.Schemes;

[JsonConverter(typeof(WordConverter<DayStatus>))]
public enum DayStatus
{
    Upcoming,
    Open,
    Closing,
    Settled,
}

public sealed record AuctionDay(string Id, int Capacity, int? Bidders, int? Winners, Karma? Price);

/// <summary>
/// What the public may know of a service day, or of one of its rounds. Its results and seed are null until it settles, and
/// then never change.
/// </summary>
public sealed record Day(
    LocalDate Date, DayStatus Status, Instant CutoffAt, string? SeedHash, string? Seed, IReadOnlyList<AuctionDay> Auctions,
    Karma? Paid, int? Recipients, Karma? Dividend, Karma? Pool)
{
    /// <summary>Left out where the day names no rounds.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Round { get; init; }

    [JsonIgnore]
    public DayRound When { get; private init; }

    internal PastDay? Prices { get; private init; }

    /// <summary>The open round or a later one; null for any other.</summary>
    public static Day? Ahead(SchemeState scheme, DayRound round, Instant now)
    {
        if (round < scheme.Open || scheme.RulesAhead(round.Date) is not { } rules) return null;

        var auctions = from auction in rules.AuctionsIn(round.Index)
                       select new AuctionDay(auction.Id, scheme.CapacityOn(round.Date, auction), null, null, null);
        var (status, cutoffAt, seedHash) = round == scheme.Open
            ? (scheme.TakesBids(now) ? DayStatus.Open : DayStatus.Closing, scheme.Opening.CutoffAt, scheme.Opening.SeedHash)
            : (DayStatus.Upcoming, rules.CutoffOf(round), null);
        return new Day(round.Date, status, cutoffAt, seedHash, null, [.. auctions], null, null, null, null)
        {
            Round = rules.RoundAt(round.Index)?.Id,
            When = round,
        };
    }

    internal static Day Settled(Entry entry, int roundIndex)
    {
        var day = (DaySettled)entry.Event;
        return new Day(
            entry.Day, DayStatus.Settled, day.CutoffAt, Core.Auctions.Seed.FromHex(day.Seed).Hash, day.Seed,
            [.. day.Auctions.Select(View)], day.Paid, day.Recipients, day.Dividend, entry.Supply.Pool)
        {
            Round = day.Round,
            When = new DayRound(entry.Day, roundIndex),
            Prices = new PastDay(day.Auctions, day.Dividend),
        };

        static AuctionDay View(AuctionResult result) =>
            new(result.Id, result.Capacity, result.Bidders, result.Winners, result.Price);
    }
}
