using Orleans.Messaging;

namespace KarmaLane.Grains.Cluster;

/// <summary>Tells a node that runs only the web tier where the silos are.</summary>
internal sealed class GatewayList(MembershipStore members) : IGatewayListProvider
{
    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(2);

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways() =>
    [
        .. from row in (await members.Read()).Rows
           where row.Status == (int)SiloStatus.Active && row.GatewayPort != 0
           let silo = SiloAddress.FromParsableString(row.Address)
           select SiloAddress.New(silo.Endpoint.Address, row.GatewayPort, silo.Generation).ToGatewayUri(),
    ];
}
