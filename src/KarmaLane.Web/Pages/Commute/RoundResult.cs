namespace KarmaLane.Web.Pages.Commute;

/// <summary>A commuter's result in a settled round, with the rules that it was held under.</summary>
public sealed record RoundResult(Day Day, SchemeRules Rules, Result Result)
{
    public RoundRules? Round => Rules.RoundAt(Day.When.Index);

    /// <summary>Null for one who only received the dividend.</summary>
    public AuctionRules? Auction => Rules.Auctions.FirstOrDefault(auction => auction.Id == Result.Auction);

    public Instant? WindowEnd => Auction is { } auction ? Rules.WindowOn(Day.Date, auction).End : null;

    public bool IsPass => Result is { Won: true, LaneClosed: null };

    public string DividendIn(Language language) => Result.Gained == Karma.Zero
        ? ""
        : language["You received {0} karma as your share of what the winners paid.", Result.Gained];
}
