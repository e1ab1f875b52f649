using NodaTime;
using NodaTime.Text;
using NodaTime.TimeZones;

namespace KarmaLane.Core.Schemes;

public enum Weekday
{
    Mon,
    Tue,
    Wed,
    Thu,
    Fri,
    Sat,
    Sun,
}

/// <summary>Which days a scheme runs, and when its local times fall.</summary>
public static class Calendar
{
    public const string ExpectedDate = "a date such as 2027-03-01, in the years 1970 to 2999";

    private static readonly ZoneLocalMappingResolver FirstInstant =
        Resolvers.CreateMappingResolver(Resolvers.ReturnEarlier, Resolvers.ReturnStartOfIntervalAfter);

    public static bool TryParseDate(string? text, out LocalDate date) =>
        LocalDatePattern.Iso.Parse(text ?? "").TryGetValue(default, out date) && date.Year is >= Limits.FirstYear and <= Limits.LastYear;

    public static string ToIso(this LocalDate date) => LocalDatePattern.Iso.Format(date);

    public static Weekday ToWeekday(this LocalDate date) => (Weekday)(date.DayOfWeek - IsoDayOfWeek.Monday);

    public static bool IsServiceDay(this SchemeRules rules, LocalDate date) =>
        date >= rules.FirstDay && !(date > rules.LastDay) && rules.RunsOn(date);

    /// <summary>The first service day on or after <paramref name="date"/>, were there no last day.</summary>
    public static LocalDate ServiceDayFrom(this SchemeRules rules, LocalDate date)
    {
        date = LocalDate.Max(date, rules.FirstDay);
        while (!rules.RunsOn(date)) date = date.PlusDays(1);
        return date;
    }

    public static LocalDate ServiceDayAfter(this SchemeRules rules, LocalDate date) => rules.ServiceDayFrom(date.PlusDays(1));

    /// <summary>The cut-off of the day's first round.</summary>
    public static Instant CutoffOn(this SchemeRules rules, LocalDate date) => rules.CutoffOf(new DayRound(date));

    /// <summary>Whether the window runs on into the next date.</summary>
    public static bool PassesMidnight(this AuctionRules auction) => auction.To < auction.From && auction.To != LocalTime.Midnight;

    public static Interval WindowOn(this SchemeRules rules, LocalDate date, AuctionRules auction) => new(
        rules.InstantOf(date + auction.From),
        rules.InstantOf(date.PlusDays(auction.To <= auction.From ? 1 : 0) + auction.To));

    /// <summary>A time that the clocks skip means the first instant after the gap; one they repeat means the first.</summary>
    public static Instant InstantOf(this SchemeRules rules, LocalDateTime local) =>
        rules.TimeZone.ResolveLocal(local, FirstInstant).ToInstant();

    /// <summary>Nobody pays for a lane they could not use: a window that is over clears with capacity 0.</summary>
    public static int CapacityAt(this Clock clock, Instant now, Instant windowEnd, int capacity) =>
        clock == Clock.Scheduled && now >= windowEnd ? 0 : capacity;

    private static bool RunsOn(this SchemeRules rules, LocalDate date) =>
        rules.ServiceDays.Contains(date.ToWeekday()) && !rules.Holidays.Contains(date);
}
