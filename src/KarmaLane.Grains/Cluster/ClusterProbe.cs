using Orleans.Concurrency;

namespace KarmaLane.Grains.Cluster;

public sealed class ClusterProbe(IGrainFactory grains)
{
    /// <summary>Throws unless a silo answers.</summary>
    public Task Ping() => grains.GetGrain<IProbeGrain>(0).Ping();
}

[Alias("Probe")]
internal interface IProbeGrain : IGrainWithIntegerKey
{
    [Alias("Ping"), ResponseTimeout("00:00:02")]
    Task Ping();
}

[StatelessWorker(1)]
internal sealed class ProbeGrain : Grain, IProbeGrain
{
    public Task Ping() => Task.CompletedTask;
}
