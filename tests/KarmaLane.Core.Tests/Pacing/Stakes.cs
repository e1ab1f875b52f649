using KarmaLane.Core.Auctions;

namespace KarmaLane.Core.Tests.Pacing;

internal static class Stakes
{
    public static Stake Of(decimal opening = 100, decimal paid = 0, decimal gained = 0, int? auction = 0)
    {
        var stake = new Stake { Enrolled = true, Opening = Given.K(opening), Paid = Given.K(paid), Gained = Given.K(gained) };
        if (auction is { } place) stake.BidIn(place, Karma.Zero);
        return stake;
    }
}
