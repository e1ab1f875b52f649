using KarmaLane.Ledger.Bidding;
using KarmaLane.Ledger.Books;

namespace KarmaLane.Ledger.Days;

internal sealed record DueRound(int Scheme, DayRound Round);

/// <summary>A round closes in two commits: the seal, which ends bidding, and then the settlement.</summary>
internal sealed class DayClosing(Database database, Bookkeeper bookkeeper, ClosingBalances closing, IClock clock)
{
    /// <summary>The rounds that are past their cut-off, or that were sealed and never settled.</summary>
    public async Task<IReadOnlyList<DueRound>> Due()
    {
        var now = clock.GetCurrentInstant();
        await using var context = database.QuickContext();
        return await context.OpenDays.Where(day => day.Sealed || day.DueAt <= now)
            .Select(day => new DueRound(day.SchemeId, new DayRound(day.Date, day.RoundIndex))).ToListAsync();
    }

    /// <summary>
    /// Waits for the bids being written, and refuses all later ones. A round that has closed already is left as it is.
    /// </summary>
    public async Task<Refusal?> Seal(int schemeId, DayRound round, string? author)
    {
        await using var books = await bookkeeper.OpenPatiently(schemeId);
        var scheme = books.Scheme;
        if (round != scheme.Open || scheme.Ended)
        {
            return await books.Context.SettlementPosition(schemeId, round) is null ? scheme.NotOpen(round) : null;
        }

        if (scheme.Sealed) return null;
        var name = scheme.OpenRound is { Id: var id } ? $"round {id} of {round.Date.ToIso()}" : $"the day {round.Date.ToIso()}";
        if (scheme.Rules.Clock == Clock.Scheduled && !scheme.IsPastCutoff(books.Now))
        {
            var subject = scheme.OpenRound is null ? round.Date.ToIso() : Refusals.Name(round.Date, scheme.OpenRound.Id);
            return Refusal.Conflict(
                $"{subject} closes by itself at {scheme.Opening.CutoffAt}, and commuters may bid until then.", "date");
        }

        await books.Connection.Execute("SELECT pg_advisory_xact_lock(@Fence, @schemeId)", new { BidWriter.Fence, schemeId });
        await books.Connection.Execute(
            "UPDATE service.open_days SET sealed = true WHERE scheme_id = @schemeId", new { schemeId });
        if (author is not null) books.Record(author, $"Closed {name}");
        await books.Commit();
        return null;
    }

    /// <summary>Loads a sealed round, under the scheme's lock. It is null if the round has settled.</summary>
    public async Task<Settlement?> BeginSettlement(int scheme, DayRound round)
    {
        var books = await bookkeeper.OpenPatiently(scheme);
        Settlement? settlement = null;
        try
        {
            if (books.Scheme.Sealed && books.Scheme.Open == round) settlement = await Settlement.Load(books, closing);
            return settlement;
        }
        finally
        {
            if (settlement is null) await books.DisposeAsync();
        }
    }
}
