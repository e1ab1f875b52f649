namespace KarmaLane.Web.Pages.Staff.Days;

/// <summary>One auction on one date, after its round has settled.</summary>
internal sealed record SettledLane(Day Day, string Name, AuctionDay Result, bool IsRefunded)
{
    /// <summary>Whether a refund would move any karma.</summary>
    public bool IsOwed => !IsRefunded && Result.Price > Karma.Zero;

    public static async Task<SettledLane> Find(DayHistory history, SchemeState scheme, LocalDate date, string auction)
    {
        // The first round tells whether this is a service day at all, which it must be to have rules.
        var day = (await history.Get(scheme, new DayRound(date))).Value;
        var rules = await history.RulesOn(scheme, date);
        if (rules.RoundOf(auction) is > 0 and var round) day = (await history.Get(scheme, new DayRound(date, round))).Value;

        var result = day.Auctions.FirstOrDefault(each => each.Id == auction && each.Winners is not null)
            ?? throw new RefusedException(Refusal.NotFound("No such auction has settled on that day."));
        var refunds = await history.RefundsOn(scheme, date);
        return new SettledLane(day, rules.NameOf(auction), result, refunds.Any(refund => refund.Auction == auction));
    }
}
