using System.Diagnostics.Metrics;

namespace KarmaLane.Ledger;

/// <summary>Counts and public figures only: never a bid, an urgency or anything about one commuter.</summary>
public sealed class LedgerMetrics(IMeterFactory meters)
{
    public const string MeterName = "KarmaLane";

    private readonly Counter<long> _bids = meters.Create(MeterName)
        .CreateCounter<long>("karmalane.bids", "{bid}", "Bids and withdrawals written");

    private readonly Counter<long> _refusals = meters.Create(MeterName).CreateCounter<long>(
        "karmalane.refusals", "{refusal}", "Requests, and bids within a batch, that were refused");

    private readonly Histogram<int> _groupSize = meters.Create(MeterName).CreateHistogram<int>(
        "karmalane.bid.group.size", "{bid}", "Bids committed by one write", tags: null,
        new InstrumentAdvice<int> { HistogramBucketBoundaries = [1, 2, 5, 10, 20, 50, 100, 500, 1_000, 10_000] });

    private readonly Histogram<double> _settlement = meters.Create(MeterName).CreateHistogram<double>(
        "karmalane.settlement.duration", "s", "From a day's seal to the commit of its settlement", tags: null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.1, 0.3, 1, 3, 10, 30, 60, 120, 300] });

    public void Refused(string code) => _refusals.Add(1, new KeyValuePair<string, object?>("code", code));

    public void DaySettled(double seconds) => _settlement.Record(seconds);

    internal void GroupWritten(int bids)
    {
        _bids.Add(bids);
        _groupSize.Record(bids);
    }
}
