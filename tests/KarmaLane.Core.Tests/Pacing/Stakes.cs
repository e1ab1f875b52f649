using KarmaLane.Core.Auctions;

namespace KarmaLane.Core.Tests.Pacing;

internal static class Stakes
{
    public static Stake Of(decimal opening = 100, decimal paid = 0, decimal gained = 0, int? auction = 0) =>
        new() { Enrolled = true, Opening = Given.K(opening), Paid = Given.K(paid), Gained = Given.K(gained), Auction = auction };
}
