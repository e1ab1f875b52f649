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
/// What the public may know of a service day. Its results and seed are null until it settles, and then never change.
/// </summary>
public sealed record Day(
    LocalDate Date, DayStatus Status, Instant CutoffAt, string? SeedHash, string? Seed, IReadOnlyList<AuctionDay> Auctions,
    Karma? Paid, int? Recipients, Karma? Dividend, Karma? Pool)
{
    /// <summary>The open day or a later service day; null for any other date.</summary>
    public static Day? Ahead(SchemeState scheme, LocalDate date, Instant now)
    {
        if (scheme.RulesAhead(date) is not { } rules) return null;
        AuctionDay[] auctions =
            [.. rules.Auctions.Select(auction => new AuctionDay(auction.Id, scheme.CapacityOn(date, auction), null, null, null))];
        var (status, cutoffAt, seedHash) = date == scheme.OpenDay
            ? (scheme.TakesBids(now) ? DayStatus.Open : DayStatus.Closing, scheme.Opening.CutoffAt, scheme.Opening.SeedHash)
            : (DayStatus.Upcoming, rules.CutoffOn(date), null);
        return new Day(date, status, cutoffAt, seedHash, null, auctions, null, null, null, null);
    }

    internal static Day Settled(Entry entry)
    {
        var day = (DaySettled)entry.Event;
        return new Day(
            entry.Day, DayStatus.Settled, day.CutoffAt, Core.Auctions.Seed.FromHex(day.Seed).Hash, day.Seed,
            [.. day.Auctions.Select(View)], day.Paid, day.Recipients, day.Dividend, entry.Supply.Pool);

        static AuctionDay View(AuctionResult result) =>
            new(result.Id, result.Capacity, result.Bidders, result.Winners, result.Price);
    }
}
