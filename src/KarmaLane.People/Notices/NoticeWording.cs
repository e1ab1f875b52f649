using KarmaLane.Audit.Log;
using KarmaLane.Core.Schemes;
using KarmaLane.People.Languages;

namespace KarmaLane.People.Notices;

/// <summary>The title and body of each notice about one lane on one date.</summary>
internal sealed class NoticeWording(AuctionRules lane, LocalDate date)
{
    /// <param name="price">Null if the lane had no places.</param>
    public (string, string) Result(Language L, Line line, Karma? price)
    {
        var balance = L["You now have {0} karma.", line.Balance];
        return (line.Won, price) switch
        {
            (true, _) => (
                L["You have the lane on {0}, {1} to {2}", date, lane.From, lane.To],
                $"{L["Your pass is for {0}. You paid {1} karma.", lane.Name, line.Paid]} {balance}"),
            (false, null) => (Closed(L), $"{L["Nobody got a place in {0}. You paid nothing.", lane.Name]} {balance}"),
            (false, _) => (
                L["No place on {0}, {1} to {2}", date, lane.From, lane.To],
                $"{L["The places in {0} went to others, at {1} karma. You paid nothing.", lane.Name, price]} {balance}"),
        };
    }

    public (string, string) Shutting(Language L, string? reason) => (
        Closed(L),
        L["Your pass for {0} is no longer valid, and you have back any karma that you paid. The reason: {1}", lane.Name, reason]);

    public (string, string) Refund(Language L, Karma amount, string? reason) => (
        L["You got {0} karma back", amount],
        L["You have back what you paid for {0} on {1}. The reason: {2}", lane.Name, date, reason]);

    private string Closed(Language L) => L["The lane is closed on {0}, {1} to {2}", date, lane.From, lane.To];
}
