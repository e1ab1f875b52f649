using KarmaLane.Core.Schemes;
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
/// <param name="Balances">Of the travellers of the day's busiest round, after the day's last settled.</param>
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
        var season = scenario.Rules.Redistribution.SeasonDays ?? int.MaxValue;
        while (city.DaysPlayed < scenario.Days)
        {
            var prices = new double?[scenario.Rules.Auctions.Count];
            var (mostTrips, travellers) = (0, new List<int>());
            for (var index = 0; index < scenario.Rules.RoundsADay(); index++)
            {
                var round = city.PlayRound();
                foreach (var trip in round.Trips.Span) tally.Add(days.Count, trip, city.Book[trip.Account].Won);
                scores.Add(city, round, tally, refilled: index == 0 && days.Count % season == 0);
                foreach (var (auction, result) in round.Auctions.Index()) prices[auction] ??= result.Price?.ToDouble();
                if (round.Trips.Length > mostTrips) (mostTrips, travellers) = (round.Trips.Length, Sample(round.Trips.Span));
            }

            days.Add(FiguresOf(city, prices, travellers));
            work.Advance(1);
        }

        return new KarmaRun(city, tally, scores, days);
    }

    private static List<int> Sample(ReadOnlySpan<Trip> trips)
    {
        var travellers = new List<int>();
        for (var i = 0; i < trips.Length; i += 1 + (trips.Length / SampledTrips))
        {
            if (trips[i] is { Urgency: not null } trip) travellers.Add(trip.Account);
        }

        return travellers;
    }

    private static DayFigures FiguresOf(City city, double?[] prices, List<int> travellers)
    {
        var multipliers = travellers.ConvertAll(city.MultiplierOf);
        var centre = multipliers.Select(each => Math.Log(each)).DefaultIfEmpty().Average();
        return new DayFigures(
            prices,
            Spread.Of(travellers.Select(account => city.BalanceOf(account).ToDouble())),
            Spread.Of(multipliers),
            Math.Sqrt(multipliers.Select(each => Math.Pow(Math.Log(each) - centre, 2)).DefaultIfEmpty().Average()));
    }
}
