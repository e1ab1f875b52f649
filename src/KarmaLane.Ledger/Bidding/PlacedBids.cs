using System.Text.Json.Serialization;

namespace KarmaLane.Ledger.Bidding;

public sealed record PlacedBid(LocalDate Day, string Auction, Karma Amount)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Round { get; init; }

    /// <summary>In the answer to a new bid: the other auction of its round, if any, whose bid it has replaced.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Replaced { get; init; }
}

/// <summary>Reads bids back, for their owners.</summary>
public sealed class PlacedBids(Database database)
{
    /// <summary>An account's bid in the open round, or as it counted in a settled one.</summary>
    public async Task<Outcome<PlacedBid>> Find(SchemeState scheme, DayRound round, int account)
    {
        await using var context = database.Context();
        if (round == scheme.Open && await Open(context, scheme, account) is { Auction: { } auction } bid)
        {
            return new PlacedBid(round.Date, auction, new Karma(bid.Amount)) { Round = scheme.OpenRound?.Id };
        }

        return await context.LineIn(scheme.Id, round, account) is { Auction: { } counted } line
            ? new PlacedBid(round.Date, counted, line.Bid) { Round = await context.IdOf(scheme.Id, round) }
            : Refusal.NotFound($"This commuter has no bid {(scheme.HasRounds ? "in that round" : "on that day")}.");
    }

    /// <summary>Whether the commuter has told their plan not to bid in the open round.</summary>
    public async Task<bool> HasWithdrawn(SchemeState scheme, int account)
    {
        await using var context = database.Context();
        return await Open(context, scheme, account) is { Auction: null };
    }

    /// <summary>Whether a bid or a withdrawal stands in the open round, which no dated trip or plan can then change.</summary>
    public async Task<bool> HasDecided(SchemeState scheme, int account)
    {
        await using var context = database.Context();
        return await Open(context, scheme, account) is not null;
    }

    private static async Task<BidRow?> Open(LedgerContext context, SchemeState scheme, int account)
    {
        var bid = scheme.Ended ? null : await context.Bids.FindAsync(scheme.Id, scheme.OpenDay, account);
        return bid?.RoundIndex == scheme.Open.Index ? bid : null;
    }
}
