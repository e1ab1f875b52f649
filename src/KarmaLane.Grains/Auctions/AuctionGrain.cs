using System.Diagnostics;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;
using KarmaLane.Ledger.Days;
using KarmaLane.Road.Permits;
using KarmaLane.Storage.Batching;
using Orleans.Concurrency;

namespace KarmaLane.Grains.Auctions;

/// <summary>
/// One auction on one day: its turnout while it is open, its clearing, and then its winners. It holds nothing that the
/// database lacks, so it may vanish or exist twice.
/// </summary>
[Reentrant]
internal sealed class AuctionGrain(SchemeCache schemes, TurnoutReader turnout, WinnerReader log, LaneAccess lane)
    : Grain, IAuctionGrain
{
    // A count is kept for this many times as long as it took, so that watching a large scheme costs the database little.
    private const int Rest = 30;
    private const int ShortestRestSeconds = 2;
    private const int LongestRestSeconds = 30;
    private static readonly TimeSpan TooOldToShow = TimeSpan.FromMinutes(2);

    private readonly BackgroundResult<Count> _count = new();
    private (long Epoch, int[] Accounts)? _winners;

    private AuctionKey Key => field ??= AuctionKey.Parse(this.GetPrimaryKeyString());

    public Task<Reply<Bidders?>> CountBidders(Revision seen, bool waits) => Reply.Guard<Bidders?>(async () =>
    {
        var (key, epoch) = (Key, seen.Epoch);
        var scheme = await schemes.Get(new SchemeRevision(key.Scheme, seen));
        if (scheme.OpenDay != key.Day || scheme.Rules.RoundOf(key.Id) is not { } round) return (Bidders?)null;

        var count = waits ? await _count.Await(IsFresh, Recount) : _count.Peek(IsFresh, Recount);
        return count?.Epoch == epoch && count.Age.Elapsed < TooOldToShow ? count.Bidders : null;

        bool IsFresh(Count kept) => kept.Epoch == epoch && kept.Age.Elapsed.TotalSeconds < kept.RestSeconds;

        async Task<Count> Recount()
        {
            var took = Stopwatch.StartNew();
            var (at, auctions) = await turnout.Count(scheme, round);
            var (placed, planned) = auctions.GetValueOrDefault(key.Id);
            var rest = Math.Clamp(took.Elapsed.TotalSeconds * Rest, ShortestRestSeconds, LongestRestSeconds);
            return new Count(epoch, new Bidders(placed, planned, at.ToDateTimeOffset()), Stopwatch.StartNew(), rest);
        }
    });

    // The winners are not kept yet, since their settlement may roll back and run again on other balances.
    public Task<Cleared> Clear(Bid[] bids, int capacity, string seed)
    {
        var clearing = Clearing.Of(bids, capacity, Seed.FromHex(seed));
        return Task.FromResult(new Cleared(clearing.Price, clearing.Winners.ToArray()));
    }

    public Task Award(long epoch, Cleared cleared)
    {
        _winners = (epoch, [.. cleared.Winners.Select(bid => bid.Account).Order()]);

        // The lane may open many hours after the cut-off.
        DelayDeactivation(TimeSpan.FromDays(1));
        return Task.CompletedTask;
    }

    public Task<Reply<int[]>> Winners(Revision seen) => Reply.Guard<int[]>(async () =>
    {
        if (_winners is var (epoch, accounts) && epoch == seen.Epoch) return accounts;

        var scheme = await schemes.Get(new SchemeRevision(Key.Scheme, seen));
        var logged = await log.Of(scheme, Key.Day, Key.Id);
        if (logged.Refusal is { } refusal) return refusal;

        _winners = (scheme.Revision.Epoch, logged.Value);
        return logged.Value;
    });

    public Task<Reply<bool>> Allows(Revision seen, string? plate, string? tag) => Reply.Guard<bool>(async () =>
        await Winners(seen) switch
        {
            { Value: { } winners } => await lane.Allows(Key.Scheme, winners, plate, tag),
            { Refusal.Code: RefusalCode.Conflict } => false,
            var refused => refused.Refusal!,
        });

    private sealed record Count(long Epoch, Bidders Bidders, Stopwatch Age, double RestSeconds);
}
