namespace KarmaLane.Ledger.Days;

/// <summary>Reads an auction's winners from the log. Auctions that ask together share one reading of their round.</summary>
internal sealed class WinnerReader(Database database)
{
    private readonly SingleFlight<(int Scheme, long Epoch, long Entry), ILookup<string?, int>> _readings = new();

    public async Task<Outcome<int[]>> Of(SchemeState scheme, LocalDate date, string auction)
    {
        await using var context = database.Context();
        var settled = await context.SettledAuction(scheme, date, auction);
        if (settled.Refusal is { } refusal) return refusal;

        var entry = settled.Value.Entry;
        var key = (scheme.Id, scheme.Revision.Epoch, entry);
        var day = await _readings.Run(key, () => context.WinnersIn(scheme.Id, entry).AsTask());
        return day[auction].ToArray();
    }
}
