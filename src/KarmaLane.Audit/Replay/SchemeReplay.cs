using KarmaLane.Audit.Log;
using KarmaLane.Audit.Signing;
using KarmaLane.Core;

namespace KarmaLane.Audit.Replay;

/// <summary>Plays a log from its first entry, and throws a fault at the first that the rules would not have made.</summary>
internal sealed class SchemeReplay(string origin, Refunds refunds)
{
    private readonly Accounts _accounts = new();
    private long _index;

    public Schedule Schedule { get; } = new();

    public Supply Supply { get; private set; } = Supply.None;

    public int Adjustments { get; private set; }

    public void Play(Entry entry, Note note, ArraySegment<Line> lines)
    {
        Fault.Expect("Its index", entry.Index, _index++);
        Schedule.Admit(entry);
        var needsReason = entry.Event is Adjusted or Refunded or CapacitySet or ClosureSet or LaneShut;
        Fault.Unless(!needsReason || !string.IsNullOrWhiteSpace(note.Reason), "Its note gives no reason.");
        var hasLines = entry.Event is Joined or Left or DaySettled or SeasonEnded or Refunded or Adjusted;
        if (!hasLines) LineComparison.Expect(lines, []);

        Apply(entry, lines);
        EntryCheck.Conservation(entry, lines, Supply, Schedule.Endowment);
        Supply = entry.Supply;
    }

    private void Apply(Entry entry, ArraySegment<Line> lines)
    {
        switch (entry.Event)
        {
            case KeySet set:
                Fault.Unless(
                    VerifierKey.TryParse(set.Key, out var key) && key.Name == origin,
                    "Its key should be a verifier key named for this log.");
                break;
            case RulesSet set:
                Schedule.SetRules(set.Rules, isDraft: _accounts.Count == 0);
                break;
            case DayOpened opening:
                Schedule.OpenNext(opening);
                break;
            case CapacitySet change:
                Schedule.Capacities.Override(entry, change);
                break;
            case ClosureSet closure:
                Schedule.Capacities.Close(entry, closure);
                break;
            case ClosureLifted lifted:
                Schedule.Capacities.Lift(entry, lifted);
                break;
            case LaneShut shut:
                refunds.Shut(shut);
                break;
            case Joined:
                _accounts.Join(lines, Schedule.Endowment);
                break;
            case Left:
                _accounts.Leave(lines);
                break;
            case Adjusted:
                _accounts.Adjust(lines);
                Adjustments++;
                break;
            case DaySettled settled:
                Settle(entry, settled, lines);
                break;
            case SeasonEnded:
                _accounts.EndSeason(lines, Schedule.Endowment);
                break;
            case Refunded refund:
                refunds.Make(entry.Index, refund, lines, _accounts);
                break;
        }
    }

    private void Settle(Entry entry, DaySettled settled, ArraySegment<Line> lines)
    {
        var day = Schedule.Open!;
        var capacities = Schedule.Capacities.On(entry.Day, day.Auctions);
        var clearings = day.CheckSettlement(entry, lines, _accounts.OpenBook(day.Auctions.Count), Supply.Pool, capacities);
        foreach (var (auction, clearing) in settled.Auctions.Zip(clearings)) refunds.Settled(entry.Day, auction.Id, clearing);
        _accounts.Apply(lines);
        Schedule.Settle(settled);
    }
}
