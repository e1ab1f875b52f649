using System.Net;
using KarmaLane.Grains.Commuters;
using KarmaLane.Grains.Schemes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace KarmaLane.Grains.Cluster;

/// <summary>Where other nodes reach this silo.</summary>
public sealed record SiloEndpoints(IPAddress Address, int SiloPort, int GatewayPort);

public static class ClusterHosting
{
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(10);

    /// <param name="cluster">The installation's name. Orleans refuses a connection from any other.</param>
    public static IServiceCollection AddSilo(this IServiceCollection services, string cluster, SiloEndpoints endpoints)
    {
        services.AddOrleans(silo => silo
            .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = cluster)
            .ConfigureEndpoints(endpoints.Address, endpoints.SiloPort, endpoints.GatewayPort, listenOnAnyHostAddress: false)
            .Configure<SiloMessagingOptions>(options => options.ResponseTimeout = options.SystemResponseTimeout = ResponseTimeout)
            .Configure<ClusterMembershipOptions>(NoticeLossesSoon));
        return services
            .AddSingleton<IMembershipTable, MembershipTable>()
            .AddSingleton<CommuterServices>()
            .AddSingleton<DayClock>()
            .AddHostedService(provider => provider.GetRequiredService<DayClock>())
            .AddHostedService<SelfChecker>()
            .AddGrainAccess();
    }

    /// <inheritdoc cref="AddSilo"/>
    public static IServiceCollection AddClusterClient(this IServiceCollection services, string cluster)
    {
        services.AddOrleansClient(client => client
            .Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = cluster)
            .Configure<ClientMessagingOptions>(options => options.ResponseTimeout = ResponseTimeout)
            .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
            .UseConnectionRetryFilter(async (_, cancellation) =>
            {
                await Task.Delay(TimeSpan.FromSeconds(1), cancellation);
                return true;
            }));
        return services.AddSingleton<IGatewayListProvider, GatewayList>().AddGrainAccess();
    }

    private static IServiceCollection AddGrainAccess(this IServiceCollection services) =>
        services.AddSingleton<Commuting>().AddSingleton<Closing>().AddSingleton<ClusterProbe>();

    // A silo whose heartbeat is stale neither blocks a newcomer nor counts as a voter, so a cluster that was killed whole comes back.
    private static void NoticeLossesSoon(ClusterMembershipOptions options)
    {
        options.ProbeTimeout = TimeSpan.FromSeconds(2);
        options.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(2);
        options.TableRefreshTimeout = TimeSpan.FromSeconds(2);
    }
}
