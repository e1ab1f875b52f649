using KarmaLane.Core.Auctions;

namespace KarmaLane.Core.Pacing;

/// <summary>What recent public results say that a trip costs and earns, in karma. Newer days count for more.</summary>
internal sealed class Market
{
    private const double DailyFading = 0.5;

    private readonly double[] _relativePrices;

    public Market(PriceHistory history, IEnumerable<string> auctions)
    {
        // Weighted by karma paid, so that free and closed lanes do not drag the level down.
        Price = Mean(history, day => day.Auctions.Sum(PaidIn) is > 0 and var paid
            ? day.Auctions.Sum(result => PaidIn(result) * (result.Price?.ToDouble() ?? 0)) / paid
            : null) ?? 0;
        Dividend = Mean(history, day => day.Auctions.Any(result => result.Price is not null) ? day.Dividend.ToDouble() : null) ?? 0;
        _relativePrices = [.. auctions.Select(id => Price > 0 && Mean(history.Of(id)) is { } price ? price / Price : 1)];
    }

    /// <summary>The price level across all auctions. It is 0 until somebody has paid.</summary>
    public double Price { get; }

    public double Dividend { get; }

    /// <summary>An auction's price ÷ the price level; 1 for an auction with no past.</summary>
    public double RelativePriceOf(int auction) => _relativePrices[auction];

    private static double PaidIn(AuctionResult result) => result.Winners * (result.Price?.ToDouble() ?? 0);

    private static double? Mean(PriceHistory history, Func<PastDay, double?> figure) =>
        Mean(history.Days.Select(figure), Math.Pow(DailyFading, 1.0 / history.RoundsADay));

    private static double? Mean(ReadOnlySpan<AuctionResult> results) =>
        Mean(results.ToArray().Select(result => result.Price?.ToDouble()), DailyFading);

    private static double? Mean(IEnumerable<double?> oldestFirst, double fading)
    {
        var (sum, weight) = (0.0, 0.0);
        foreach (var figure in oldestFirst)
        {
            if (figure is { } known) (sum, weight) = ((sum * fading) + known, (weight * fading) + 1);
        }

        return weight > 0 ? sum / weight : null;
    }
}
