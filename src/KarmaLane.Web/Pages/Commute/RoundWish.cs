using KarmaLane.Core.Roster;
using KarmaLane.Ledger.Bidding;

namespace KarmaLane.Web.Pages.Commute;

/// <summary>What decides a commuter's bid in a round, from the strongest to the weakest.</summary>
public enum WishSource
{
    Bid,
    Withdrawal,
    DatedTrip,
    DatedSkip,
    Pause,
    Plan,
    Nothing,
}

/// <summary>All that a commuter has said about one round of the open day.</summary>
public sealed record RoundWish(DayRound Round, PlacedBid? Bid, bool Withdrawn, DatedTrip? Dated, bool Paused, Trip? Planned)
{
    public WishSource Source => this switch
    {
        { Bid: not null } => WishSource.Bid,
        { Withdrawn: true } => WishSource.Withdrawal,
        { Dated.Skip: false } => WishSource.DatedTrip,
        { Dated.Skip: true } => WishSource.DatedSkip,
        { Paused: true } => WishSource.Pause,
        { Planned: not null } => WishSource.Plan,
        _ => WishSource.Nothing,
    };

    /// <summary>The trip that becomes a bid at the cut-off, if one does.</summary>
    public Trip? Trip => Source switch
    {
        WishSource.DatedTrip => new Trip(Dated!.Auction!, Dated.Urgency!.Value),
        WishSource.Plan => Planned,
        _ => null,
    };

    /// <summary>Null if nothing will be bid.</summary>
    public string? Auction => Bid?.Auction ?? Trip?.Auction;
}
