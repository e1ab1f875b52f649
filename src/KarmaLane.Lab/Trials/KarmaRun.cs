using KarmaLane.Lab.Cities;

namespace KarmaLane.Lab.Trials;

/// <summary>The 10th, 50th and 90th percentiles of a figure.</summary>
internal readonly record struct Spread(double Low, double Median, double High)
{
    public static Spread Of(IEnumerable<double> figures)
    {
        var sorted = figures.ToArray();
        Array.Sort(sorted);
        return sorted is [] ? default : new(sorted[sorted.Length / 10], sorted[sorted.Length / 2], sorted[sorted.Length * 9 / 10]);
    }
}

/// <param name="Prices">By auction. A closed one has none.</param>
/// <param name="Balances">Of the day's travellers, after it settled.</param>
/// <param name="Multipliers">Of the same travellers.</param>
/// <param name="MultiplierWidth">The standard deviation of their logarithms.</param>
internal sealed record DayFigures(double?[] Prices, Spread Balances, Spread Multipliers, double MultiplierWidth)
{
    public double Price => Prices.Average() ?? 0;
}

/// <summary>A city played to its last day, and what was seen on the way.</summary>
internal sealed record KarmaRun(City City, Tally Tally, Scores Scores, IReadOnlyList<DayFigures> Days)
{
    private const int SampledTrips = 2_000;

    public static KarmaRun Play(Scenario scenario, Work work, bool sharesOnlyHalf = false)
    {
        var city = new City(scenario) { SharesOnlyHalf = sharesOnlyHalf };
        var (tally, scores, days) = (new Tally(scenario), new Scores(scenario), new List<DayFigures>());
        while (city.DaysPlayed < scenario.Days)
        {
            var day = city.PlayDay();
            foreach (var trip in day.Trips.Span) tally.Add(days.Count, trip, city.Book[trip.Account].Won);
            scores.Add(city, day, tally);
            days.Add(FiguresOf(city, day));
            work.Advance(1);
        }

        return new KarmaRun(city, tally, scores, days);
    }

    private static DayFigures FiguresOf(City city, CityDay day)
    {
        var travellers = new List<int>();
        for (var i = 0; i < day.Trips.Length; i += 1 + (day.Trips.Length / SampledTrips))
        {
            if (day.Trips.Span[i] is { Urgency: not null } trip) travellers.Add(trip.Account);
        }

        var multipliers = travellers.ConvertAll(city.MultiplierOf);
        var centre = multipliers.Select(each => Math.Log(each)).DefaultIfEmpty().Average();
        return new DayFigures(
            [.. day.Auctions.Select(auction => auction.Price?.ToDouble())],
            Spread.Of(travellers.Select(account => city.BalanceOf(account).ToDouble())),
            Spread.Of(multipliers),
            Math.Sqrt(multipliers.Select(each => Math.Pow(Math.Log(each) - centre, 2)).DefaultIfEmpty().Average()));
    }
}
