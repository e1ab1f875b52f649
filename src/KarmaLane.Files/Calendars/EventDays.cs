using Ical.Net;
using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Evaluation;
using KarmaLane.Core;
using KarmaLane.Core.Schemes;
using KarmaLane.Files.Reading;
using NodaTime;

namespace KarmaLane.Files.Calendars;

/// <summary>Works out the local days of a calendar's events, within one budget of work for them all.</summary>
internal sealed class EventDays(IReadOnlyList<CalendarEvent> events, DateTimeZone zone, LocalDate until, List<string> warnings)
{
    /// <summary>A step is a day produced, or a day, week or month that a rule looks through.</summary>
    private const int MostSteps = 500_000;

    /// <summary>Whatever its dates, a rule is followed past the last day, to its next match.</summary>
    private const int StepsToStartARule = 200;

    // A daily rule for 29 February can go eight years without a match.
    private static readonly EvaluationOptions Bounded = new() { MaxUnmatchedIncrementsLimit = 3_000 };

    // An event with a RECURRENCE-ID moves or cancels one occurrence of the event that has the same UID.
    private readonly HashSet<(string?, LocalDate)> _replaced = events
        .Where(each => each.RecurrenceIdentifier is not null)
        .Select(each => (each.Uid, Local(each.RecurrenceIdentifier!.StartTime, zone).Date))
        .ToHashSet();

    private long _steps;

    public List<LocalDate> Of(CalendarEvent each, string name)
    {
        if (string.Equals(each.Status, EventStatus.Cancelled, StringComparison.OrdinalIgnoreCase))
        {
            warnings.Add($"The event {Text.Quote(name)} is cancelled, and was left out.");
            return [];
        }

        try
        {
            return [.. Occurrences(each, name).SelectMany(period => DaysOf(period, name))];
        }
        catch (Exception error) when (error is EvaluationException or ArgumentException or InvalidOperationException or OverflowException)
        {
            throw Refuse.Invalid(
                $"The dates of the event {Text.Quote(name)} cannot be worked out. Check its start, end, time zone and RRULE.");
        }
    }

    private static LocalDateTime AsWritten(CalDateTime time) => LocalDateTime.FromDateTime(time.Value);

    private static LocalDateTime Local(CalDateTime time, DateTimeZone zone) =>
        time.IsFloating || !time.HasTime ? AsWritten(time) : Instant.FromDateTimeUtc(time.AsUtc).InZone(zone).LocalDateTime;

    private static bool IsDayBoundary(LocalDateTime time) => time.TimeOfDay == LocalTime.Midnight || time.TimeOfDay >= new LocalTime(23, 59);

    private IEnumerable<Ical.Net.DataTypes.Period> Occurrences(CalendarEvent each, string name)
    {
        var rule = each.RecurrenceRule;
        if (rule is not null) Budget(rule, AsWritten(each.DtStart!).Date, name);

        foreach (var period in each.GetOccurrences(null, Bounded).Select(occurrence => occurrence.Period))
        {
            Spend(1, name);
            var date = Local(period.StartTime, zone).Date;
            if (rule is not null && date > until)
            {
                warnings.Add($"The event {Text.Quote(name)} goes on repeating. It was followed to {until.ToIso()}.");
                yield break;
            }

            if (each.RecurrenceIdentifier is not null || !_replaced.Contains((each.Uid, date))) yield return period;
        }
    }

    private void Budget(RecurrenceRule rule, LocalDate start, string name)
    {
        if (rule.Frequency < FrequencyType.Daily || rule.ByHour.Count > 1 || rule.ByMinute.Count > 1 || rule.BySecond.Count > 1)
        {
            throw Refuse.Invalid($"The event {Text.Quote(name)} repeats within a day, which no holiday does. Correct or remove it.");
        }

        var last = rule.Until is null ? until : LocalDate.Min(until, AsWritten(rule.Until).Date);
        var daysInStep = rule switch
        {
            { Frequency: FrequencyType.Daily } => 1,
            { Frequency: FrequencyType.Weekly } or { BySetPosition.Count: > 0 } => 7,
            _ => 30,
        };
        Spend(StepsToStartARule + Math.Max(0, NodaTime.Period.DaysBetween(start, last)) / daysInStep, name);
    }

    private DateInterval DaysOf(Ical.Net.DataTypes.Period period, string name)
    {
        var (from, to) = (period.StartTime, period.EffectiveEndTime ?? period.StartTime);
        var (start, end) = (AsWritten(from), AsWritten(to));

        // Midnight to midnight means those dates, in whatever zone the author sat.
        if (start.TimeOfDay != LocalTime.Midnight || !IsDayBoundary(end)) (start, end) = (Local(from, zone), Local(to, zone));
        if (start.TimeOfDay != LocalTime.Midnight || !IsDayBoundary(end))
        {
            warnings.Add($"The event {Text.Quote(name)} takes part of a day. The whole day counts as a holiday.");
        }

        // The end is exclusive.
        var days = new DateInterval(start.Date, end == start ? start.Date : end.PlusSeconds(-1).Date);
        Spend(days.Length, name);
        return days;
    }

    private void Spend(int steps, string name)
    {
        if ((_steps += steps) > MostSteps)
        {
            throw Refuse.TooLarge(
                $"At the event {Text.Quote(name)}, the calendar's events pass the limit of {MostSteps:N0} days and repeats.");
        }
    }
}
