using System.Collections.Concurrent;
using KarmaLane.Core;
using KarmaLane.Core.Pacing;
using KarmaLane.Ledger.Cluster;
using KarmaLane.Ledger.Days;
using KarmaLane.Ledger.Roster;
using KarmaLane.Ledger.Schemes;
using KarmaLane.Ledger.Storage;
using Microsoft.EntityFrameworkCore;
using NodaTime;

namespace KarmaLane.Ledger.Bidding;

/// <param name="Auction">Null for a withdrawal, which also overrides the day's plan.</param>
/// <param name="View">The <see cref="Members.View"/> of the node that took the request.</param>
public readonly record struct SealedBid(int Account, string? Auction, Karma Amount, Urgency? Urgency, int View);

public sealed record PlacedBid(LocalDate Day, string Auction, Karma Amount);

/// <summary>Makes bids durable, in groups: all that arrive on this node while one write is under way go into the next.</summary>
public sealed class SealedBids(Database database, LedgerMetrics metrics, LocalMember? silo = null)
{
    /// <summary>The class of the advisory lock that writers of bids share, and that sealing a day takes alone.</summary>
    internal const int Fence = 1;

    private readonly ConcurrentDictionary<int, Batcher<(LocalDate Day, SealedBid Bid), (LocalDate? Open, int LastLoss)>> _writers = new();

    /// <returns>Null once the bid is committed.</returns>
    public async ValueTask<Refusal?> Record(int scheme, LocalDate day, SealedBid bid)
    {
        try
        {
            var writer = _writers.GetOrAdd(scheme, static (id, self) => new(group => self.Write(id, group)), this);
            var (open, lastLoss) = await writer.Add((day, bid)).Result;
            return open != day ? Refusals.DayClosed(day) : bid.View < lastLoss ? Outage.Refusal : null;
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            return Outage.Refusal;
        }
    }

    /// <summary>A commuter's bid on the open day, or as it counted on a settled one.</summary>
    public async Task<Outcome<PlacedBid>> Find(SchemeState scheme, LocalDate day, string commuter)
    {
        await using var context = database.Context();
        if (await context.FindCommuter(scheme.Id, commuter) is not { Enrolled: true, Row.Account: var account }) return Refusals.NoCommuter(commuter);
        if (day == scheme.OpenDay && await context.Bids.FindAsync(scheme.Id, day, account) is { Auction: { } auction } bid)
        {
            return new PlacedBid(day, auction, new Karma(bid.Amount));
        }

        return await context.LineOn(scheme.Id, day, account) is { Auction: { } counted } line
            ? new PlacedBid(day, counted, line.Bid)
            : Refusal.NotFound("This commuter has no bid on that day.");
    }

    /// <returns>The day that was open for bids, if any was, and the version of the membership at which a silo was last declared dead.</returns>
    private async Task<(LocalDate? Open, int LastLoss)> Write(int scheme, IReadOnlyList<(LocalDate Day, SealedBid Bid)> group)
    {
        // A statement may touch a row only once, so a commuter's last bid stands for all. Two nodes lock rows in one order.
        var bids = group.Reverse().OrderBy(each => each.Bid.Account).ThenByDescending(each => each.Bid.View)
            .DistinctBy(each => (each.Day, each.Bid.Account)).ToArray();

        // A batch is one transaction. The second statement starts once the fence is held, so it sees any seal before it.
        // A frozen silo wakes holding bids that may have been replaced since, and Orleans passes them on. So a silo that was
        // declared dead writes nothing, and no silo writes a bid that set out before that declaration. One that left
        // of its own accord is its own only suspecter, and holds no such bids.
        await using var batch = database.Bidding.CreateBatch();
        batch.BatchCommands.Add(Sql.Statement("SELECT pg_advisory_xact_lock_shared($1, $2)", Fence, scheme));
        batch.BatchCommands.Add(Sql.Statement(
            """
            WITH open AS (SELECT date FROM service.open_days WHERE scheme_id = $1 AND NOT sealed),
            member AS (SELECT FROM service.cluster_members WHERE address = $7 AND status <> $8),
            loss AS (SELECT coalesce(max(version), 0) AS version FROM service.cluster_members WHERE status = $8 AND suspecters <> ARRAY[address]),
            written AS (
                INSERT INTO service.bids (scheme_id, day, account, auction, amount, urgency)
                SELECT $1, day, account, auction, amount, urgency FROM unnest($2, $3, $4, $5, $6, $9) bid (day, account, auction, amount, urgency, view)
                WHERE day = (SELECT date FROM open) AND EXISTS (TABLE member) AND view >= (TABLE loss)
                ON CONFLICT (scheme_id, day, account) DO UPDATE SET auction = excluded.auction, amount = excluded.amount, urgency = excluded.urgency)
            SELECT date, EXISTS (TABLE member), (TABLE loss) FROM open
            """,
            scheme,
            Array.ConvertAll(bids, each => each.Day),
            Array.ConvertAll(bids, each => each.Bid.Account),
            Array.ConvertAll(bids, each => each.Bid.Auction),
            Array.ConvertAll(bids, each => each.Bid.Amount.Micro),
            Array.ConvertAll(bids, each => each.Bid.Urgency?.Value),
            silo?.Address ?? "", MemberRow.Dead, Array.ConvertAll(bids, each => each.Bid.View)));

        await using var reader = await batch.ExecuteReaderAsync();
        await reader.NextResultAsync();
        LocalDate? open = await reader.ReadAsync() ? reader.GetFieldValue<LocalDate>(0) : null;
        if (open is not null && !reader.GetBoolean(1)) throw new RefusedException(Outage.Refusal);
        var lastLoss = open is null ? 0 : reader.GetInt32(2);

        // The commit follows the last result. Reading on to the end is what waits for it, and reports its failure.
        await reader.NextResultAsync();
        if (bids.Count(each => each.Day == open && each.Bid.View >= lastLoss) is > 0 and var written) metrics.GroupWritten(written);
        return (open, lastLoss);
    }
}
