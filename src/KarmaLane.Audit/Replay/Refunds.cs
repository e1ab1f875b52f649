using KarmaLane.Audit.Log;
using KarmaLane.Core;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Audit.Replay;

/// <summary>Keeps an auction's winners from its settlement to its refund. Other auctions are not kept, so memory is flat in days.</summary>
/// <param name="foreseen">The auctions that the log goes on to refund.</param>
internal sealed class Refunds(IReadOnlySet<(LocalDate Date, string Auction)> foreseen)
{
    private const int MaxWinnersKept = 100_000_000;

    private readonly Dictionary<(LocalDate, string), (int[] Winners, Karma Price)> _awaited = [];
    private readonly Dictionary<(LocalDate, string), long> _madeAt = [];
    private readonly HashSet<LaneShut> _shut = [];
    private int _winnersKept;

    public int Count => _madeAt.Count;

    public void Settled(LocalDate date, string auction, Clearing clearing)
    {
        if (!foreseen.Contains((date, auction))) return;
        _winnersKept += clearing.Winners.Length;
        Fault.Unless(_winnersKept <= MaxWinnersKept, $"More winners await a refund than this program's limit of {MaxWinnersKept}.");
        _awaited[(date, auction)] = ([.. clearing.Winners.ToArray().Select(bid => bid.Account).Order()], clearing.Price ?? Karma.Zero);
    }

    public void Make(long index, Refunded refund, ArraySegment<Line> lines, Accounts accounts)
    {
        var key = (refund.Date, refund.Auction);
        var name = $"auction {Text.Quote(refund.Auction)} of {refund.Date.ToIso()}";
        if (_madeAt.TryGetValue(key, out var earlier))
        {
            var first = lines.FirstOrDefault(line => line.Gained > Karma.Zero).Account;
            var repaidTwice = first == 0 ? "" : $" The first to gain twice is account {first}.";
            throw Fault.Of($"It refunds {name}, which entry {earlier} refunded already.{repaidTwice}");
        }

        if (!_awaited.Remove(key, out var auction)) throw Fault.Of($"It refunds {name}, but no such auction has settled.");
        var repaid = accounts.Refund(lines, auction.Winners, auction.Price);
        Fault.Expect("The number of winners repaid", refund.Repaid, repaid);
        Fault.Expect("The total repaid", refund.Total, auction.Price * repaid);
        _winnersKept -= auction.Winners.Length;
        _madeAt[key] = index;
    }

    public void Shut(LaneShut lane)
    {
        var name = $"auction {Text.Quote(lane.Auction)} of {lane.Date.ToIso()}";
        var isRefunded = _madeAt.ContainsKey((lane.Date, lane.Auction));
        Fault.Unless(isRefunded, $"It ends the permits of {name}, which has not been refunded.");
        Fault.Unless(_shut.Add(lane), $"It ends the permits of {name} a second time.");
    }
}
