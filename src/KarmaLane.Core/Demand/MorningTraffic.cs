using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Core.Demand;

/// <param name="Counts">Vehicles in each hour from 06:00, or null where the hour was not counted.</param>
public sealed record CountedDay(LocalDate Date, IReadOnlyList<int?> Counts);

/// <summary>Hourly counts of the morning peak on a road's working days, in order of date.</summary>
/// <param name="Holidays">Weekdays that the counts name as holidays. They are not among <paramref name="Days"/>.</param>
/// <param name="MeanCounts">Each hour's mean over the working days on which it was counted.</param>
public sealed record MorningTraffic(IReadOnlyList<CountedDay> Days, IReadOnlyList<LocalDate> Holidays, IReadOnlyList<double> MeanCounts)
{
    public const int FirstHour = 6;
    public const int Hours = 4;

    /// <summary>The share of an hour's mean traffic that the priority lane has places for.</summary>
    public const double LaneShare = 0.2;

    public static string AuctionId(int hour) => $"am{FirstHour + hour}";

    /// <summary>An auction for each hour.</summary>
    public static AuctionDraft[] Auctions(Func<int, int> placesIn) =>
    [
        .. from hour in Enumerable.Range(0, Hours)
           let start = FirstHour + hour
           select new AuctionDraft(AuctionId(hour), $"{start:D2}:00 to {start + 1:D2}:00", new(start, 0), new(start + 1, 0), placesIn(hour)),
    ];

    public int PlacesIn(int hour) => (int)Math.Round(LaneShare * MeanCounts[hour]);

    /// <summary>The count, or the mean where there is none.</summary>
    public int CountOn(CountedDay day, int hour) => day.Counts[hour] ?? (int)Math.Round(MeanCounts[hour]);
}
