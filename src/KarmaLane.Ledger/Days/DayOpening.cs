using System.Security.Cryptography;

namespace KarmaLane.Ledger.Days;

internal static class DayOpening
{
    /// <summary>Draws a seed, publishes its hash, and makes this the scheme's one open day.</summary>
    public static async Task Open(
        LedgerContext context, LogWriter log, int scheme, LocalDate date, SchemeRules rules,
        long rulesEntry, int seasonDays, Note note)
    {
        if (date.Year > Limits.LastYear)
        {
            throw new RefusedException(Refusal.Conflict($"The calendar ends with the year {Limits.LastYear}."));
        }

        var seed = RandomNumberGenerator.GetBytes(Seed.Length);
        var opened = DayOpened.Under(rules, date, new Seed(seed));
        log.Day = date;
        var entry = await log.Append(opened, note);

        Instant? dueAt = rules.Clock == Clock.Scheduled ? opened.CutoffAt : null;
        await context.OpenDays.Where(day => day.SchemeId == scheme).ExecuteDeleteAsync();
        context.OpenDays.Add(
            new OpenDayRow(scheme, date, seed, dueAt, Sealed: false, entry.Index, rulesEntry, rulesEntry, seasonDays));
        await context.SaveChangesAsync();
    }
}
