using KarmaLane.Ledger.Bidding;
using KarmaLane.Ledger.Books;

namespace KarmaLane.Ledger.Days;

internal sealed record DueDay(int Scheme, LocalDate Date);

/// <summary>A day closes in two commits: the seal, which ends bidding, and then the settlement.</summary>
internal sealed class DayClosing(Database database, Bookkeeper bookkeeper, ClosingBalances closing, IClock clock)
{
    /// <summary>The days that are past their cut-off, or that were sealed and never settled.</summary>
    public async Task<IReadOnlyList<DueDay>> Due()
    {
        var now = clock.GetCurrentInstant();
        await using var context = database.QuickContext();
        return await context.OpenDays.Where(day => day.Sealed || day.DueAt <= now)
            .Select(day => new DueDay(day.SchemeId, day.Date)).ToListAsync();
    }

    /// <summary>
    /// Waits for the bids being written, and refuses all later ones. A day that has closed already is left as it is.
    /// </summary>
    public async Task<Refusal?> Seal(int schemeId, LocalDate date, string? author)
    {
        await using var books = await bookkeeper.OpenPatiently(schemeId);
        var scheme = books.Scheme;
        if (date != scheme.OpenDay)
        {
            return await books.Context.SettlementOn(schemeId, date) is null ? Refusals.DayNotOpen(date, scheme.OpenDay) : null;
        }

        if (scheme.Sealed) return null;
        if (scheme.Rules.Clock == Clock.Scheduled && !scheme.IsPastCutoff(books.Now))
        {
            return Refusal.Conflict(
                $"{date.ToIso()} closes by itself at {scheme.Opening.CutoffAt}, and commuters may bid until then.", "date");
        }

        await books.Connection.Execute("SELECT pg_advisory_xact_lock(@Fence, @schemeId)", new { BidWriter.Fence, schemeId });
        await books.Connection.Execute(
            "UPDATE service.open_days SET sealed = true WHERE scheme_id = @schemeId", new { schemeId });
        if (author is not null) books.Record(author, $"Closed the day {date.ToIso()}");
        await books.Commit();
        return null;
    }

    /// <summary>Loads a sealed day, under the scheme's lock. It is null if the day has settled.</summary>
    public async Task<Settlement?> BeginSettlement(int scheme, LocalDate date)
    {
        var books = await bookkeeper.OpenPatiently(scheme);
        Settlement? settlement = null;
        try
        {
            if (books.Scheme.Sealed && books.Scheme.OpenDay == date) settlement = await Settlement.Load(books, closing);
            return settlement;
        }
        finally
        {
            if (settlement is null) await books.DisposeAsync();
        }
    }
}
