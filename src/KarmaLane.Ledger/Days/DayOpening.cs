using System.Security.Cryptography;

namespace KarmaLane.Ledger.Days;

/// <summary>Rules, and the entry that holds them.</summary>
internal sealed record LoggedRules(long Entry, SchemeRules Rules);

internal sealed class DayOpening(LedgerContext context, LogWriter log, int scheme, Note note)
{
    /// <summary>Draws a seed, publishes its hash, and makes this the scheme's one open round.</summary>
    /// <param name="nextRules">The entry that holds the rules of the next day to open.</param>
    public async Task Open(DayRound round, LoggedRules rules, long nextRules, int seasonDays)
    {
        if (round.Date.Year > Limits.LastYear)
        {
            throw new RefusedException(Refusal.Conflict($"The calendar ends with the year {Limits.LastYear}."));
        }

        var seed = RandomNumberGenerator.GetBytes(Seed.Length);
        var opened = DayOpened.Of(rules.Rules, round, new Seed(seed));
        log.Round = round;
        var entry = await log.Append(opened, note);

        Instant? dueAt = rules.Rules.Clock == Clock.Scheduled ? opened.CutoffAt : null;
        await context.OpenDays.Where(day => day.SchemeId == scheme).ExecuteDeleteAsync();
        context.OpenDays.Add(new OpenDayRow(
            scheme, round.Date, seed, dueAt, Sealed: false, entry.Index, rules.Entry, nextRules, seasonDays, round.Index));
        await context.SaveChangesAsync();
    }

    /// <summary>In place of an opening, after the last day.</summary>
    public async Task End()
    {
        await log.Append(new SchemeEnded(), note);
        await context.Connection.Execute(
            "UPDATE service.open_days SET ended = true, sealed = false, due_at = NULL WHERE scheme_id = @scheme", new { scheme });
    }
}
