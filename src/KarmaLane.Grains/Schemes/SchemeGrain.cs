using System.Diagnostics;
using KarmaLane.Core.Auctions;
using KarmaLane.Core.Schemes;
using KarmaLane.Grains.Auctions;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Days;
using Orleans.CodeGeneration;

namespace KarmaLane.Grains.Schemes;

[Alias("Scheme"), Version(1)]
internal interface ISchemeGrain : IGrainWithIntegerKey
{
    /// <param name="author">Null for the clock.</param>
    [Alias("Close")]
    Task<Reply<bool>> Close([Immutable] LocalDate day, string? author, int round);
}

/// <summary>
/// Runs a scheme's round to its end. It keeps no state: if it vanishes or exists twice, the database lets only one
/// settlement through.
/// </summary>
internal sealed partial class SchemeGrain(DayClosing closing, LedgerMetrics metrics, ILogger<SchemeGrain> logger)
    : Grain, ISchemeGrain
{
    private int Scheme => (int)this.GetPrimaryKeyLong();

    public async Task<Reply<bool>> Close(LocalDate day, string? author, int round)
    {
        try
        {
            if (await closing.Seal(Scheme, new DayRound(day, round), author) is { } refusal) return refusal;
            await Settle(day, round, author ?? "the clock");
            return true;
        }
        catch (Exception error) when (Outage.Caused(error) || error is OrleansException)
        {
            LogInterrupted(error, Scheme, day.ToDateOnly());
            return Outage.Refusal;
        }
    }

    private async Task Settle(LocalDate day, int round, string author)
    {
        var started = Stopwatch.GetTimestamp();
        await using var settlement = await closing.BeginSettlement(Scheme, new DayRound(day, round));
        if (settlement is null) return;

        var seed = settlement.Seed.Hex;
        var auctions = settlement.Auctions.Select(auction => new AuctionKey(Scheme, day, auction.Id).In(GrainFactory)).ToList();
        var cleared = await Task.WhenAll(
            auctions.Zip(settlement.Auctions, (grain, auction) => grain.Clear(auction.Bids.ToArray(), auction.Capacity, seed)));
        var clearings = Array.ConvertAll(cleared, auction => new Clearing(auction.Price, auction.Winners));
        var settled = await settlement.Commit(clearings, author);

        await Task.WhenAll(auctions.Zip(cleared, (grain, result) => grain.Award(settlement.Epoch, result)));

        var (date, seconds) = (day.ToDateOnly(), Stopwatch.GetElapsedTime(started).TotalSeconds);
        metrics.DaySettled(seconds);
        LogSettled(Scheme, date, settled.Recipients, seconds);
    }

    [LoggerMessage(LogLevel.Information, "Scheme {Scheme} settled {Day:O} for {Recipients} recipients in {Seconds:0.00} s")]
    private partial void LogSettled(int scheme, DateOnly day, int recipients, double seconds);

    [LoggerMessage(LogLevel.Warning, "Scheme {Scheme} could not finish closing {Day:O}")]
    private partial void LogInterrupted(Exception error, int scheme, DateOnly day);
}
