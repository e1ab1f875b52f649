using System.Collections.Concurrent;

namespace KarmaLane.Ledger.Bidding;

/// <param name="Auction">Null for a withdrawal, which also overrides the day's plan.</param>
/// <param name="View">The last version of the cluster's membership that the node which took the request had read.</param>
/// <param name="Epoch">That of the state against which it was checked.</param>
internal readonly record struct SealedBid(
    LocalDate Day, int Account, string? Auction, Karma Amount, Urgency? Urgency, int View, long Epoch);

/// <summary>Makes bids durable, in groups: all that arrive on this node while one write is under way go into the next.</summary>
internal sealed class BidWriter(Database database, LedgerMetrics metrics, LocalMember? silo = null)
{
    /// <summary>The class of the advisory lock that writers of bids share, and that sealing a day takes alone.</summary>
    internal const int Fence = 1;

    // A frozen silo wakes holding bids that may have been replaced since, and Orleans passes them on. So a silo that was
    // declared dead writes nothing, and no silo writes a bid that set out before that declaration. One that left
    // of its own accord is its own only suspecter, and holds no such bids.
    private const string Upsert = """
        WITH fence AS MATERIALIZED (
            SELECT (SELECT date FROM service.open_days WHERE scheme_id = @scheme AND NOT sealed) AS open_day,
                   EXISTS (SELECT FROM service.cluster_members WHERE address = @silo AND status <> @dead) AS is_member,
                   (SELECT coalesce(max(version), 0) FROM service.cluster_members
                    WHERE status = @dead AND suspecters <> ARRAY[address]) AS last_loss,
                   service.epoch() AS epoch),
        written AS (
            INSERT INTO service.bids (scheme_id, day, account, auction, amount, urgency)
            SELECT @scheme, day, account, auction, amount, urgency
            FROM fence, unnest(@days, @accounts, @auctions, @amounts, @urgencies, @views, @epochs)
                        bid (day, account, auction, amount, urgency, view, epoch)
            WHERE is_member AND day = open_day AND view >= last_loss AND bid.epoch = fence.epoch
            ON CONFLICT (scheme_id, day, account)
            DO UPDATE SET auction = excluded.auction, amount = excluded.amount, urgency = excluded.urgency)
        SELECT open_day, is_member, last_loss, epoch FROM fence
        """;

    private readonly ConcurrentDictionary<int, Batcher<SealedBid, WriteConditions>> _writers = new();

    /// <returns>Null once the bid is committed.</returns>
    public async ValueTask<Refusal?> Record(int scheme, SealedBid bid)
    {
        try
        {
            var writer = _writers.GetOrAdd(scheme, static (id, self) => new(group => self.Write(id, group)), this);
            return (await writer.Add(bid).Result).Refuse(bid);
        }
        catch (Exception error) when (Outage.Caused(error))
        {
            return Outage.Refusal;
        }
    }

    private async Task<WriteConditions> Write(int scheme, IReadOnlyList<SealedBid> group)
    {
        // A statement may touch a row only once, so a commuter's last bid stands for all. Two nodes lock rows in one order.
        var bids = group.Reverse().OrderBy(bid => bid.Account).ThenByDescending(bid => bid.View)
            .DistinctBy(bid => (bid.Epoch, bid.Day, bid.Account)).ToArray();

        // A batch is one transaction. The second statement starts once the fence is held, so it sees any seal before it.
        await using var batch = database.Bidding.CreateBatch();
        batch.BatchCommands.Add(Sql.Statement("SELECT pg_advisory_xact_lock_shared(@Fence, @scheme)", new { Fence, scheme }));
        batch.BatchCommands.Add(Sql.Statement(Upsert, new
        {
            scheme,
            silo = silo?.Address ?? "",
            dead = MemberRow.Dead,
            days = Array.ConvertAll(bids, bid => bid.Day),
            accounts = Array.ConvertAll(bids, bid => bid.Account),
            auctions = Array.ConvertAll(bids, bid => bid.Auction),
            amounts = Array.ConvertAll(bids, bid => bid.Amount.Micro),
            urgencies = Array.ConvertAll(bids, bid => bid.Urgency?.Value),
            views = Array.ConvertAll(bids, bid => bid.View),
            epochs = Array.ConvertAll(bids, bid => bid.Epoch),
        }));

        await using var row = await batch.ExecuteReaderAsync();
        await row.NextResultAsync();
        await row.ReadAsync();
        var conditions = new WriteConditions(row.Optional<LocalDate?>(0), row.GetBoolean(1), row.GetInt32(2), row.GetInt64(3));

        // The commit follows the last result. Reading on to the end is what waits for it, and reports its failure.
        await row.NextResultAsync();
        if (bids.Count(bid => conditions.Refuse(bid) is null) is > 0 and var written) metrics.GroupWritten(written);
        return conditions;
    }

    /// <summary>What the database found as it wrote a group, and so which of its bids it took.</summary>
    /// <param name="LastSiloLoss">The version of the membership at which a silo was last declared dead.</param>
    private sealed record WriteConditions(LocalDate? OpenDay, bool IsMember, int LastSiloLoss, long Epoch)
    {
        public Refusal? Refuse(SealedBid bid)
        {
            if (bid.Epoch != Epoch) return Outage.Refusal;
            if (bid.Day != OpenDay) return Refusals.DayClosed(bid.Day);
            if (!IsMember || bid.View < LastSiloLoss) return Outage.Refusal;
            return null;
        }
    }
}
