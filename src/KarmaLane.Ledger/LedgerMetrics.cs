using System.Diagnostics.Metrics;

namespace KarmaLane.Ledger;

/// <summary>Counts and public figures only: never a bid, an urgency or anything about one commuter.</summary>
public sealed class LedgerMetrics(IMeterFactory meters)
{
    public const string MeterName = "KarmaLane";

    private readonly Histogram<int> _groupSize = meters.Create(MeterName).CreateHistogram<int>(
        "karmalane.bid.group.size", "{bid}", "Bids committed by one write", tags: null,
        new InstrumentAdvice<int> { HistogramBucketBoundaries = [1, 2, 5, 10, 20, 50, 100, 500, 1_000, 10_000] });

    internal void GroupWritten(int bids) => _groupSize.Record(bids);
}
