using System.Diagnostics.Metrics;
using KarmaLane.Grains;
using KarmaLane.Grains.Cluster;
using KarmaLane.Ledger;
using KarmaLane.Ledger.Statistics;
using KarmaLane.People.Outbox;
using KarmaLane.Storage.Connections;

namespace KarmaLane.Web.Telemetry;

/// <summary>The figures that come from the database. They are read for each scrape and, for a collector, four times a minute.</summary>
internal sealed class Gauges : PeriodicService
{
    private readonly SchemeStatusReader _statuses;
    private readonly ClusterStatus _cluster;
    private readonly Rewinds _rewinds;
    private readonly BacklogReader _outbox;
    private IReadOnlyList<SchemeStatus> _schemes = [];
    private IReadOnlyList<Backlog> _backlogs = [];
    private int _silos;
    private double _rewoundAt;

    public Gauges(
        IMeterFactory meters, SchemeStatusReader statuses, ClusterStatus cluster, Rewinds rewinds, BacklogReader outbox,
        ILogger<Gauges> logger)
        : base(TimeSpan.FromSeconds(15), logger)
    {
        (_statuses, _cluster, _rewinds, _outbox) = (statuses, cluster, rewinds, outbox);
        var meter = meters.Create(LedgerMetrics.MeterName);
        meter.CreateObservableGauge("karmalane.cluster.silos", () => _silos, "{silo}", "Silos that are active");
        meter.CreateObservableGauge("karmalane.database.rewind.time", () => _rewoundAt, "s", "When the database last went back");
        meter.CreateObservableGauge("karmalane.auction.price", Prices, "{karma}", "The price on the last day settled");
        ForEachScheme("karmalane.day.overdue", "s", "How long the open day is past its cut-off", scheme => scheme.Overdue);
        ForEachScheme("karmalane.day.closing", "{day}", "1 while a day is sealed and not yet settled", scheme => scheme.Sealed ? 1 : 0);
        ForEachScheme("karmalane.self_checks.failed", "{day}", "Days that did not replay, or did not conserve karma", scheme => scheme.FailedChecks);
        ForEachScheme("karmalane.self_checks.waiting", "{day}", "Settled days not yet checked", scheme => scheme.WaitingChecks);
        ForEachScheme("karmalane.commuters", "{commuter}", "Commuters enrolled", scheme => scheme.Commuters);
        ForEachScheme("karmalane.pool", "{karma}", "Karma paid and not yet shared out", scheme => scheme.Pool.ToDouble());
        ForEachScheme(
            "karmalane.messages.waiting", "{message}", "Mail, pushes and webhooks not yet sent",
            scheme => _backlogs.Where(backlog => backlog.Scheme == scheme.Slug).Sum(backlog => backlog.Waiting));

        void ForEachScheme(string name, string unit, string description, Func<SchemeStatus, double> read) => meter.CreateObservableGauge(
            name, () => _schemes.Select(scheme => new Measurement<double>(read(scheme), Tag("scheme", scheme.Slug))), unit, description);
    }

    protected override bool StartsAtOnce => true;

    public async Task Refresh()
    {
        _backlogs = await _outbox.Read();
        _schemes = await _statuses.Read();
        _rewoundAt = await _rewinds.Last();
        _silos = await _cluster.CountSilos();
    }

    protected override async Task Tick(CancellationToken stopping)
    {
        try
        {
            await Refresh();
        }
        catch
        {
            // No figures are better than old ones that say all is well.
            (_schemes, _silos) = ([], 0);
            throw;
        }
    }

    private static KeyValuePair<string, object?> Tag(string name, string value) => new(name, value);

    private IEnumerable<Measurement<double>> Prices() =>
        from scheme in _schemes
        from auction in scheme.LastSettled
        where auction.Price is not null
        select new Measurement<double>(auction.Price!.Value.ToDouble(), Tag("scheme", scheme.Slug), Tag("auction", auction.Id));
}
