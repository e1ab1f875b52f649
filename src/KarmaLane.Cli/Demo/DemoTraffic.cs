using KarmaLane.Core.Demand;
using KarmaLane.Core.Schemes;
using NodaTime;

namespace KarmaLane.Cli.Demo;

internal static class DemoTraffic
{
    // Mean and standard deviation of westbound I-94 on the working days of 2017, in the hours from 06:00.
    // Hogue (2019), Metro Interstate Traffic Volume, UCI Machine Learning Repository, doi:10.24432/C5X60B.
    private static readonly (double Mean, double Deviation)[] I94 = [(5570, 492), (6232, 685), (5704, 639), (5050, 455)];

    /// <summary>Made-up counts for a road with a tenth of the traffic of I-94, on the weekdays from <paramref name="first"/>.</summary>
    public static MorningTraffic Small(LocalDate first, int days, Random random)
    {
        const double Scale = 0.1;
        var counted = Weekdays(first, 1).Take(days).Select(date => new CountedDay(
            date, [.. I94.Select(hour => (int?)Math.Max(0, Scale * (hour.Mean + (hour.Deviation * Normal(random)))))]));
        return new MorningTraffic([.. counted], [], [.. I94.Select(hour => Scale * hour.Mean)]);
    }

    /// <summary>The day on which to start, so that the last day played is the last weekday up to today.</summary>
    public static LocalDate StartFor(LocalDate today, int days) => Weekdays(today, -1).ElementAt(days - 1);

    /// <summary>The counted days to play.</summary>
    public static MorningTraffic Choose(MorningTraffic traffic, LocalDate? from, int days)
    {
        var (first, last) = (traffic.Days[0].Date, traffic.Days[^1].Date);
        List<CountedDay> chosen = [.. traffic.Days.Where(day => day.Date >= (from ?? first)).Take(days)];
        return chosen.Count == days && !(from < first.PlusDays(-7))
            ? traffic with { Days = chosen }
            : throw new CommandException(
                $"The traffic file's working days run from {first.ToIso()} to {last.ToIso()}, which does not cover {days} of them from {(from ?? first).ToIso()}.");
    }

    private static IEnumerable<LocalDate> Weekdays(LocalDate start, int step) =>
        Enumerable.InfiniteSequence(0, step).Select(start.PlusDays).Where(date => date.DayOfWeek < IsoDayOfWeek.Saturday);

    private static double Normal(Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
}
