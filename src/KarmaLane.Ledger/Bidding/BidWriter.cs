using System.Collections.Concurrent;

namespace KarmaLane.Ledger.Bidding;

/// <param name="Auction">Null for a withdrawal, which also overrides the round's plan and dated trip.</param>
/// <param name="View">The last version of the cluster's membership that the node which took the request had read.</param>
/// <param name="Epoch">That of the state against which it was checked.</param>
internal readonly record struct SealedBid(
    DayRound Round, int Account, string? Auction, Karma Amount, Urgency? Urgency, int View, long Epoch);

/// <summary>Makes bids durable, in groups: all that arrive on this node while one write is under way go into the next.</summary>
internal sealed class BidWriter(Database database, LedgerMetrics metrics, LocalMember? silo = null)
{
    /// <summary>The class of the advisory lock that writers of bids share, and that sealing a round takes alone.</summary>
    internal const int Fence = 1;

    // A frozen silo wakes holding bids that may have been replaced since, and Orleans passes them on. So a silo that was
    // declared dead writes nothing, and no silo writes a bid that set out before that declaration. One that left
    // of its own accord is its own only suspecter, and holds no such bids.
    private const string Upsert = """
        WITH fence AS MATERIALIZED (
            SELECT CASE WHEN NOT sealed AND NOT ended THEN date END AS open_day, round_index AS open_round,
                   EXISTS (SELECT FROM service.cluster_members WHERE address = @silo AND status <> @dead) AS is_member,
                   (SELECT coalesce(max(version), 0) FROM service.cluster_members
                    WHERE status = @dead AND suspecters <> ARRAY[address]) AS last_loss,
                   service.epoch() AS epoch
            FROM (SELECT) one LEFT JOIN service.open_days ON scheme_id = @scheme),
        written AS (
            INSERT INTO service.bids AS earlier (scheme_id, day, round_index, account, auction, amount, urgency)
            SELECT @scheme, day, round, account, auction, amount, urgency
            FROM fence, unnest(@days, @rounds, @accounts, @auctions, @amounts, @urgencies, @views, @epochs)
                        bid (day, round, account, auction, amount, urgency, view, epoch)
            WHERE is_member AND day = open_day AND round = open_round AND view >= last_loss AND bid.epoch = fence.epoch
            ON CONFLICT (scheme_id, day, account)
            DO UPDATE SET auction = excluded.auction, amount = excluded.amount, urgency = excluded.urgency,
                          round_index = excluded.round_index,
                          replaced = CASE WHEN earlier.round_index = excluded.round_index AND earlier.auction <> excluded.auction
                                          THEN earlier.auction END
            RETURNING account, replaced)
        SELECT open_day, open_round, is_member, last_loss, epoch, moved.accounts, moved.auctions
        FROM fence, (SELECT array_agg(account) AS accounts, array_agg(replaced) AS auctions
                     FROM written WHERE replaced IS NOT NULL) moved
        """;

    private readonly ConcurrentDictionary<int, Batcher<SealedBid, WriteConditions>> _writers = new();

    /// <returns>Once the bid is committed: the other auction, if any, in which it replaced a bid.</returns>
    public async ValueTask<Outcome<string?>> Record(int scheme, SealedBid bid)
    {
        try
        {
            var writer = _writers.GetOrAdd(scheme, static (id, self) => new(group => self.Write(id, group)), this);
            var written = await writer.Add(bid).Result;
            if (written.Refuse(bid) is { } refusal) return refusal;
            return written.Replaced?.GetValueOrDefault(bid.Account);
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
            .DistinctBy(bid => (bid.Epoch, bid.Round, bid.Account)).ToArray();

        // A batch is one transaction. The second statement starts once the fence is held, so it sees any seal before it.
        await using var batch = database.Bidding.CreateBatch();
        batch.BatchCommands.Add(Sql.Statement("SELECT pg_advisory_xact_lock_shared(@Fence, @scheme)", new { Fence, scheme }));
        batch.BatchCommands.Add(Sql.Statement(Upsert, new
        {
            scheme,
            silo = silo?.Address ?? "",
            dead = MemberRow.Dead,
            days = Array.ConvertAll(bids, bid => bid.Round.Date),
            rounds = Array.ConvertAll(bids, bid => bid.Round.Index),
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
        DayRound? open = row.Optional<LocalDate?>(0) is { } day ? new DayRound(day, row.GetInt32(1)) : null;
        var replaced = row.Optional<int[]>(5)?.Zip(row.GetFieldValue<string[]>(6)).ToDictionary();
        var conditions = new WriteConditions(open, row.GetBoolean(2), row.GetInt32(3), row.GetInt64(4), replaced);

        // The commit follows the last result. Reading on to the end is what waits for it, and reports its failure.
        await row.NextResultAsync();
        if (bids.Count(bid => conditions.Refuse(bid) is null) is > 0 and var written) metrics.GroupWritten(written);
        return conditions;
    }

    /// <summary>What the database found as it wrote a group, and so which of its bids it took.</summary>
    /// <param name="LastSiloLoss">The version of the membership at which a silo was last declared dead.</param>
    private sealed record WriteConditions(
        DayRound? Open, bool IsMember, int LastSiloLoss, long Epoch, Dictionary<int, string>? Replaced)
    {
        public Refusal? Refuse(SealedBid bid)
        {
            if (bid.Epoch != Epoch) return Outage.Refusal;
            if (bid.Round != Open) return Refusals.DayClosed(bid.Round.Date);
            if (!IsMember || bid.View < LastSiloLoss) return Outage.Refusal;
            return null;
        }
    }
}
