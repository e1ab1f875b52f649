using KarmaLane.Storage.Model;
using Orleans.Concurrency;

namespace KarmaLane.Grains.Cluster;

public sealed class ClusterStatus
{
    private readonly IGrainFactory _grains;
    private readonly MembershipStore _members;

    internal ClusterStatus(IGrainFactory grains, MembershipStore members) => (_grains, _members) = (grains, members);

    /// <summary>For a node that knows itself to be alone, so that members left by a crash are dead.</summary>
    public static async Task ForgetMembers(Database database) =>
        await database.Quick.Query("DELETE FROM service.cluster_members", row => true);

    /// <summary>Throws unless a silo answers.</summary>
    public Task Ping() => _grains.GetGrain<IProbeGrain>(0).Ping();

    public async Task<int> CountSilos() => (await _members.Read()).Rows.Count(row => row.Status == MemberRow.Active);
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
