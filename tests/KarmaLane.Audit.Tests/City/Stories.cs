using KarmaLane.Core.Auctions;

namespace KarmaLane.Audit.Tests.City;

internal static class Stories
{
    public const int Join = 3;
    public const int Settlement = 4;

    /// <summary>
    /// Five commuters with 100 karma. Accounts 1 and 3 win at 18, and the four bidders each get 36 ÷ 4 = 9,
    /// which leaves 91, 109, 91, 109 and 100. The log has six entries.
    /// </summary>
    public static TestCity OneDay() =>
        new TestCity().Join(1, 2, 3, 4, 5).Settle((1, "am7", 30), (2, "am7", 10), (3, "am7", 25), (4, "am7", 18));

    /// <summary>Two-day seasons, of which one has ended. Account 1 paid 10 and then 5.</summary>
    public static TestCity OneSeason() =>
        new TestCity(TestCity.Scheme with { Redistribution = new() { To = Recipients.Nobody, SeasonDays = 2 } })
            .Join(1, 2).Settle((1, "am8", 20), (2, "am8", 10)).Settle((1, "am8", 20), (2, "am8", 5));

    /// <summary>Leaves, a return, a refund to a winner who has left, adjustments, roadworks and a new key.</summary>
    public static TestCity Eventful(string reason = "A fault at the gantry") => OneDay()
        .Leave(3).Refund(Settlement, "am7").Join(3, 6).Adjust(2, -9.5m, reason).Adjust(5, 0.000001m)
        .Override(TestCity.Monday.PlusDays(1), "am7", 1).ReplaceKey(2)
        .Settle((1, "am7", 7), (2, "am7", 7), (6, "am8", 0));

    /// <summary>Four commuters, and a day of three rounds, which settle in entries 4, 6 and 8.</summary>
    public static TestCity ThreeRounds() => new TestCity(TestCity.ThreeRounds).Join(1, 2, 3, 4)
        .Settle((1, "am7", 30), (2, "am7", 20), (3, "am7", 5))
        .Settle((1, "lunch", 90), (2, "lunch", 10), (3, "lunch", 12), (4, "lunch", 50))
        .Settle((2, "night", 112), (3, "night", 105));

    /// <summary>One day on which everyone bids their account number in thousandths.</summary>
    public static TestCity Crowded(int commuters) => new TestCity()
        .Join(Enumerable.Range(1, commuters))
        .Settle(Enumerable.Range(1, commuters).Select(account => (account, "am7", account / 1000m)));
}
